// A double click posts a form once. Twice, it would make two jobs, or answer a
// delete with "not found" in place of the page that can undo it.

// If the reader stops the browser, the form works again after this many milliseconds.
const patience = 10000;
let sent = new WeakMap();

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || (event.submitter?.formMethod || form.method) !== "post") return;
  if (event.timeStamp < sent.get(form) + patience) event.preventDefault();
  else sent.set(form, event.timeStamp);
});
addEventListener("pageshow", () => (sent = new WeakMap())); // after Back
