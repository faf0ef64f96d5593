import { createRootRoute, Outlet, Scripts } from '@tanstack/react-router';

export const Route = createRootRoute({ component: Shell });

function Shell() {
  return <html lang="en"><body><Outlet /><Scripts /></body></html>;
}
