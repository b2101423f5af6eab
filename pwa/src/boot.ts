/** The page's first script. It is kept tiny, because a worker cannot start while the page is busy. */
import "./ui/tokens.css";
import "./ui/base.css";
import "./ui/components.css";
import "./app/app.css";
import "./database/worker/start.ts";

void import("./main.tsx");
