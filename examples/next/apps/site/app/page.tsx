import { tide } from '@seaside/tides';

export const dynamic = 'force-dynamic';
export default function Harbour() {
  return <h1>{tide('Dover')}</h1>;
}
