export default function Files() {
  return <h1>表格与文件</h1>;
}
