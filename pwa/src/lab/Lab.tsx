export default function Lab(_props: { segments: string[] }) {
  return null;
}
