/** The page's first script. It is kept tiny, because a worker cannot start while the page is busy. */
import "./ui/tokens.css";
import "./ui/base.css";
import "./ui/components.css";
import "./shell/shell.css";
import "./store/worker/start.ts";

void import("./main.tsx");
