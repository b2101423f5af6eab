import "./ui/tokens.css";
import "./ui/base.css";
import "./ui/components.css";
import { render } from "preact";
import { App } from "./shell/App.tsx";

render(<App />, document.getElementById("app")!);
