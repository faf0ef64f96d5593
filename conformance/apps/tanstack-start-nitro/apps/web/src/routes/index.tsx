import { createFileRoute } from '@tanstack/react-router';
import { tide } from '@tide/words';

export const Route = createFileRoute('/')({ component: Harbour });

function Harbour() {
  return <h1>{tide('Dover')}</h1>;
}
