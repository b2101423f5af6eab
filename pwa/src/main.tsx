import { render } from "preact";

render(<h1>田检</h1>, document.getElementById("app")!);
