const input = document.getElementById("file");
const answer = document.getElementById("answer");

function show(tone, text) {
  const english = Object.assign(document.createElement("span"), { lang: "en", textContent: text.en });
  answer.className = `state ${tone}`;
  answer.textContent = text.zh;
  answer.append(english);
  answer.scrollIntoView({ block: "nearest" });
}

async function check(file) {
  try {
    const headers = { "Content-Type": "application/pdf" };
    const response = await fetch(`/api/v1${location.pathname}`, { method: "POST", headers, body: file });
    const { matches, superseded_by, withdrawn, text } = await response.json();
    show(!response.ok ? "" : matches && !superseded_by && !withdrawn ? "good" : "bad", text);
  } catch {
    show("", {
      zh: "未能核对：连不上服务器，或文件太大。",
      en: "Not checked: no answer, or the file is too large.",
    });
  }
}

input.addEventListener("change", async () => {
  if (!input.files.length) return;
  show("", { zh: "正在核对…", en: "Checking…" });
  // One at a time, so that an answer is never shown beside another file's name.
  input.disabled = true;
  await check(input.files[0]);
  input.disabled = false;
});
