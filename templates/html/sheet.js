// Keeps the entries in the browser, and saves them as an answer file.
function startSheet() {
  const form = document.getElementById("sheet");
  const boxes = [...form.querySelectorAll("textarea")];
  const idBox = form.querySelector("input[name=student]");
  const headers = JSON.parse(form.dataset.headers);
  const {assignment, sheet, version = ""} = Object.fromEntries(headers);
  const store = JSON.stringify(["grader", assignment, form.dataset.student, version]);
  const fields = idBox ? [...boxes, idBox] : boxes;
  const progress = document.getElementById("progress");
  let isKept = true;
  let warning = "";

  function showProgress(saved) {
    for (const box of boxes) box.rows = Math.max(box.rows, box.value.split("\n").length);
    const answered = boxes.filter(box => box.value.trim()).length;
    progress.textContent = `${answered} of ${boxes.length} answered. ` + (
      saved ? `Now hand in ${saved}.` : isKept ? warning : "This browser forgets entries when the page closes.");
  }

  try {
    const kept = JSON.parse(localStorage.getItem(store)) || {};
    for (const field of fields) field.value = kept[field.name] || "";
    if (kept.sheet && kept.sheet !== sheet) warning = "The sheet has changed since you typed these: check them.";
  } catch { isKept = false; }
  showProgress();

  form.addEventListener("input", () => {
    try {
      const entries = Object.fromEntries(fields.map(field => [field.name, field.value]));
      localStorage.setItem(store, JSON.stringify({...entries, sheet}));
    } catch { isKept = false; }
    showProgress();
  });

  form.addEventListener("submit", event => {
    event.preventDefault();
    const student = idBox ? idBox.value.trim() : form.dataset.student;
    const lines = [["student", student], ...headers].map(([name, value]) => `${name}: ${value}`);
    for (const box of boxes) {
      const text = box.value.trim();
      lines.push("", box.name + (text.includes("\n") ? ":\n" : ": ") + text);
    }
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([lines.join("\n") + "\n"], {type: "text/plain"}));
    link.download = `${assignment}-${student}.txt`.replace(/[^\p{L}\p{N}@._-]/gu, "_");
    link.click();
    showProgress(link.download);
  });
}
