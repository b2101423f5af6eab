export default function Store(_props: { segments: string[] }) {
  return <main />;
}
