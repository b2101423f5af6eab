import { Inbox } from "./inbox/Inbox.tsx";
import { TrialPage } from "./trial/TrialPage.tsx";
import "./desk.css";

export default function Desk({ segments: [id, tab] }: { segments: string[] }) {
  return id ? <TrialPage key={id} id={id} tab={tab} /> : <Inbox />;
}
