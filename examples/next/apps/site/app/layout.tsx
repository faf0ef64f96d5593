export default function Shell(props: { children: React.ReactNode }) {
  return <html lang="en"><body>{props.children}</body></html>;
}
