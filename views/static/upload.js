// Sends the form with a progress bar, and takes files and folders, chosen or dropped.
import { Chosen } from "./chosen.js";
import { explain, parsePage } from "./page.js";

export function startUpload(form) {
  if (!form) return;
  const chosen = new Chosen(document.getElementById("chosen"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(form, chosen);
  });

  function takeFromInputs() {
    for (const input of form.querySelectorAll("[type=file]")) {
      chosen.add([...input.files].map((file) => [file.webkitRelativePath || file.name, file]));
      input.value = "";
    }
  }
  form.addEventListener("change", ({ target }) => target.type === "file" && takeFromInputs());
  addEventListener("pageshow", takeFromInputs); // Back may bring chosen files with it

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
    document.getElementById("solve").focus();
    chosen.add(await readDropped(form, dropped.filter(Boolean)));
  });
}

// readDropped returns the files in what was dropped, and says which items gave none.
async function readDropped(form, items) {
  const all = [];
  const faults = [];
  for (const item of items) {
    try {
      const files = [];
      for await (const file of filesIn(item)) files.push(file);
      if (files.length === 0) faults.push(`${item.name} has no files in it.`);
      all.push(files);
    } catch {
      faults.push(`${item.name} could not be read, so it is not in the list.`);
    }
  }
  if (faults.length > 0) showProblem(form, faults.join(" "));
  return all.flat();
}

// filesIn yields a dropped file, or all those in a folder, each after its path.
async function* filesIn(item) {
  const call = (object, method) => new Promise((resolve, reject) => object[method](resolve, reject));
  if (item instanceof File) {
    yield [item.name, item];
  } else if (item.isFile) {
    yield [item.fullPath.slice(1), await call(item, "file")];
  } else {
    const reader = item.createReader();
    for (let batch; (batch = await call(reader, "readEntries")).length > 0; ) {
      for (const child of batch) yield* filesIn(child);
    }
  }
}

function send(form, chosen) {
  const withText = form.elements.text.value.trim() !== "";
  const files = chosen.files(withText);
  if (files.reduce((sum, [, file]) => sum + file.size, 0) > Number(form.dataset.maxBytes)) {
    showProblem(form, form.dataset.tooLarge);
    return;
  }
  const body = new FormData(form);
  for (const [path, file] of files) body.append("file", file, path);

  const button = document.getElementById("solve");
  const sending = document.getElementById("sending");
  const [bar, label] = sending.children;
  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) => {
    bar.value = loaded / total;
    label.textContent = loaded < total ? `Sending: ${Math.floor(100 * bar.value)}%` : "Checking…";
    sending.hidden = false;
  };
  request.onloadend = async () => {
    sending.hidden = true;
    if (request.status === 200) {
      addEventListener("pageshow", () => (button.disabled = false), { once: true }); // after Back
      location.assign(request.responseURL);
      return;
    }
    button.disabled = false;
    if (request.status === 422 && !withText) chosen.markRefused();
    const page = parsePage(request.responseText);
    const problems = page.querySelector("#submit-problems .problems");
    if (problems) show(problems);
    else showProblem(form, request.status === 0 ? await whyUnsent(files) : explain(request.status, page));
  };
  button.disabled = true;
  request.open("POST", `${location.origin}/jobs`);
  request.send(body);
}

// whyUnsent finds out why a request got no answer at all, which the browser does not say.
async function whyUnsent(files) {
  for (const [path, file] of files) {
    try {
      await file.arrayBuffer(); // which a browser refuses once the file has changed
    } catch {
      return `${path} was changed or removed after you chose it. Choose it again.`;
    }
  }
  try {
    await fetch(`${location.origin}/healthz`);
    return "The upload was cut off, although the server answers. A proxy in front of it may limit the size: zip the files, or send them in parts.";
  } catch {
    return "The server does not answer. Check that it is running, and that you are online.";
  }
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
