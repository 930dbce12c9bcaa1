// Fetching a newer copy of a page, and bringing parts of this one in line with it.

const timeFormat = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function localiseTimes(root) {
  for (const time of root.querySelectorAll("time")) {
    time.textContent = timeFormat.format(new Date(time.dateTime));
  }
}

// notify shows a line at the foot of the window. An empty one takes it away.
export function notify(message) {
  document.getElementById("notice").textContent = message;
}

export function parsePage(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  localiseTimes(page);
  return page;
}

// explain returns what an error page says. A page that is not ours comes from a
// proxy, and then only its status can be trusted: HTTP/2 has no status text.
export function explain(status, page) {
  const ours = page.querySelector("#error .message");
  if (ours) return ours.textContent;
  if (status === 413) return "A proxy in front of the server refused this as too large (413). Zip the files, send them in parts, or have the proxy's limit raised.";
  if (status >= 502 && status <= 504) return `A proxy in front of the server got no answer from it (${status}). The server may be stopped, or busy.`;
  return `Something in front of the server answered with status ${status}.`;
}

// fetchPage returns the document at url. If there is none to be had, it tells
// the reader why and returns null.
export async function fetchPage(url) {
  try {
    // A page opened with a password in its address may not fetch relative ones.
    const target = new URL(url, location.origin);
    const response = await fetch(location.origin + target.pathname + target.search);
    const page = parsePage(await response.text());
    notify(response.ok ? "" : explain(response.status, page));
    return response.ok ? page : null;
  } catch {
    notify("The server does not answer.");
    return null;
  }
}

// latestOnly returns a fetchPage that gives null for a request that a later one has overtaken.
export function latestOnly() {
  let latest = 0;
  return async (url) => {
    const request = ++latest;
    const page = await fetchPage(url);
    return request === latest ? page : null;
  };
}

// update makes the elements with these ids equal to their copies in page.
export function update(page, ids) {
  const typedIn = [...document.querySelectorAll("form[id] input[name]")].filter((input) => input.value !== input.defaultValue || input === document.activeElement);
  const focused = document.activeElement;
  for (const id of ids) {
    const old = document.getElementById(id);
    const fresh = page.getElementById(id);
    if (old && fresh) morph(old, fresh);
  }
  // A form that moves to another part of the page is made anew, and keeps what was typed.
  for (const old of typedIn.filter((input) => !input.isConnected)) {
    const fresh = document.getElementById(old.closest("form")?.id)?.elements[old.name];
    if (!fresh) continue;
    fresh.value = old.value;
    if (old === focused) fresh.focus({ preventScroll: true });
  }
}

// morph changes only what differs, so that focus, scroll, typed text and open
// details survive. Children are matched by id, or else by position.
function morph(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    if (name === "open" || old.getAttribute(name) === fresh.getAttribute(name)) continue;
    if (fresh.hasAttribute(name)) old.setAttribute(name, fresh.getAttribute(name));
    else old.removeAttribute(name);
  }

  const wanted = [...fresh.childNodes];
  const ids = new Set(wanted.map((child) => child.id));
  for (const child of [...old.children]) {
    if (child.id && !ids.has(child.id)) child.remove();
  }
  let next = old.firstChild;
  for (const child of wanted) {
    const kept = child.id && [...old.children].find((other) => other.id === child.id);
    while (kept && next && next !== kept) next = removeAndStep(next);
    if (next && next.nodeName === child.nodeName && next.id === child.id) {
      morph(next, child);
      next = next.nextSibling;
    } else {
      old.insertBefore(child, next);
    }
  }
  while (next) next = removeAndStep(next);
}

function removeAndStep(node) {
  const following = node.nextSibling;
  node.remove();
  return following;
}
