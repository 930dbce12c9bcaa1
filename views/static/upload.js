// Sends the form with a progress bar, and takes files and folders, chosen or dropped.
import { parsePage } from "./page.js";

export function startUpload(form) {
  if (!form) return;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(form);
  });

  for (const input of form.querySelectorAll("[type=file]")) {
    input.addEventListener("change", () => keepOnly(form, input));
  }
  addEventListener("pageshow", () => showChosen(form)); // Back may bring chosen files with it

  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    form.classList.add("dragging");
  });
  document.addEventListener("dragleave", () => form.classList.remove("dragging"));
  document.addEventListener("drop", async (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    form.classList.remove("dragging");
    const dropped = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    const chosen = new DataTransfer();
    for (const item of dropped.filter(Boolean)) {
      for await (const file of filesIn(item)) chosen.items.add(file);
    }
    const input = document.getElementById("file");
    input.files = chosen.files;
    keepOnly(form, input);
    form.querySelector("button").focus();
  });
}

// keepOnly lets the latest choice replace any earlier one, of files or of a folder.
function keepOnly(form, latest) {
  for (const input of form.querySelectorAll("[type=file]")) {
    if (input !== latest) input.value = "";
  }
  showChosen(form);
}

function chosenFiles(form) {
  return [...form.querySelectorAll("[type=file]")].flatMap((input) => [...input.files]);
}

function showChosen(form) {
  const files = chosenFiles(form);
  const several = `${files.length.toLocaleString("en")} files`;
  document.getElementById("chosen").value = files.length > 1 ? several : (files[0]?.name ?? "");
}

// filesIn yields a dropped file, or all those in a folder, named by their paths.
async function* filesIn(item) {
  const call = (object, method) => new Promise((resolve, reject) => object[method](resolve, reject));
  if (item instanceof File) {
    yield item;
  } else if (item.isFile) {
    yield new File([await call(item, "file")], item.fullPath.slice(1));
  } else {
    const reader = item.createReader();
    for (let batch; (batch = await call(reader, "readEntries")).length > 0; ) {
      for (const child of batch) yield* filesIn(child);
    }
  }
}

function send(form) {
  const size = chosenFiles(form).reduce((sum, file) => sum + file.size, 0);
  if (size > Number(form.dataset.maxBytes)) {
    showProblem(form, form.dataset.tooLarge);
    return;
  }
  const button = form.querySelector("button");
  const sending = document.getElementById("sending");
  const [bar, label] = sending.children;
  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) => {
    bar.value = loaded / total;
    label.textContent = loaded < total ? `Sending: ${Math.floor(100 * bar.value)}%` : "Checking…";
    sending.hidden = false;
  };
  request.onloadend = () => {
    button.disabled = false;
    sending.hidden = true;
    if (request.status === 200) {
      location.assign(request.responseURL);
      return;
    }
    const page = parsePage(request.responseText);
    const problems = page.querySelector("#submit-problems .problems");
    const unsent = "the upload did not get through: check that the server is running, and choose again any file that you have changed";
    if (problems) show(problems);
    else showProblem(form, page.querySelector(".message")?.textContent ?? unsent);
  };
  button.disabled = true;
  request.open("POST", `${location.origin}/jobs`);
  request.send(new FormData(form));
}

function showProblem(form, message) {
  const box = form.querySelector("template").content.firstElementChild.cloneNode(true);
  box.querySelector("li").textContent = message;
  show(box);
}

function show(problems) {
  document.getElementById("submit-problems").replaceChildren(problems);
  problems.focus();
}
