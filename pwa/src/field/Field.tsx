export default function Field({ segments }: { segments: string[] }) {
  return <p>{segments.join("/")}</p>;
}
