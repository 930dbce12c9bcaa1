// The list of files that the form will send. Every choice and every drop adds to it.

export class Chosen {
  #list;
  // By name. An item is one file, or a folder with all the files in it.
  #items = new Map();

  constructor(list) {
    this.#list = list;
  }

  // add takes pairs of a path and a file. An item that is chosen again takes the place of the old one.
  add(files) {
    const added = new Map();
    for (const [path, file] of files) {
      const name = path.replace(/\/.*/s, "/");
      if (!added.has(name)) added.set(name, { files: [] });
      added.get(name).files.push([path, file]);
    }
    for (const [name, item] of added) {
      const old = this.#items.get(name);
      if (old) item.note = "replaces the one chosen before";
      this.#items.set(name, item);
    }
    this.#show();
  }

  // files returns the pairs to send. What was refused does not go along with a pasted input.
  files(withText) {
    return [...this.#items.values()].filter((item) => !(item.refused && withText)).flatMap((item) => item.files);
  }

  markRefused() {
    for (const item of this.#items.values()) {
      item.refused = true;
      item.note = "refused, so it is left out if you paste an input";
    }
    this.#show();
  }

  #show() {
    this.#list.replaceChildren(...[...this.#items].map(([name, item]) => this.#row(name, item)));
  }

  #row(name, { files, note }) {
    const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
    const count = name.endsWith("/") && `${files.length.toLocaleString("en")} ${files.length === 1 ? "file" : "files"}`;
    const text = make("span", { textContent: name });
    text.append(make("span", { className: "hint", textContent: [count, note].filter(Boolean).join("; ") }));
    const remove = make("input", { type: "button", className: "button small", value: "Remove", ariaLabel: `Remove ${name}` });
    const row = make("li");
    remove.addEventListener("click", () => {
      const neighbour = (row.nextSibling ?? row.previousSibling)?.lastChild;
      (neighbour ?? document.getElementById("file")).focus();
      this.#items.delete(name);
      row.remove();
    });
    row.append(text, remove);
    return row;
  }
}
