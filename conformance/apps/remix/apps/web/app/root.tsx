import { Outlet, Scripts } from '@remix-run/react';

export default function Shell() {
  return <html><body><Outlet /><Scripts /></body></html>;
}
