// Sends the pages' forms to the API's own routes, with the session's CSRF token.
"use strict";

const csrfHeader = { "X-CSRF-Token": document.querySelector("meta[name=csrf-token]").content };
// It goes before each path that a script uses. The page's own links and forms have it already.
const publicPath = document.querySelector("meta[name=public-path]").content;

// Gives the response. A problem document, or no answer, is thrown as an error to show.
async function callApi(method, path, body, headers = {}) {
  let response;
  try {
    response = await fetch(path, { method, body, headers: { ...csrfHeader, "X-For-Page": "1", ...headers } });
  } catch {
    throw new Error("The service did not answer. Check the connection, and try again.");
  }
  const type = response.headers.get("Content-Type") ?? "";
  if (response.status === 401) throw new Error("The session has ended. Load the page again to sign in.");
  if (type.includes("problem+json")) {
    const problem = await response.json();
    throw Object.assign(new Error(problem.detail), { field: problem.field, problem });
  }
  // 422 that is no problem document is a receipt in which everything was rejected.
  if (!response.ok && response.status !== 422) throw new Error(`The answer was HTTP ${response.status}. Try again.`);
  return response;
}

// A dotted name makes a nested object. With `changesOnly`, a field that was emptied is sent as null.
function fieldsOf(form, changesOnly) {
  const body = {};
  for (const input of form.querySelectorAll("[name]")) {
    if (changesOnly ? input.value === input.defaultValue : input.value === "") continue;
    const path = input.name.split(".");
    const name = path.pop();
    const holder = path.reduce((outer, step) => (outer[step] ??= {}), body);
    holder[name] = input.value === "" ? null : input.dataset.as === "number" ? Number(input.value) : input.value;
  }
  return body;
}

// A page's own script may set a form's `makeBody`, its `explain` for an error, and its `show` for the answer.
function bodyOf(form) {
  if (form.makeBody) return JSON.stringify(form.makeBody());
  const text = form.querySelector("[name=text]");
  switch (form.dataset.body) {
    case "text":
      return text.value;
    case "changed-text":
      return text.value === text.defaultValue.replace(/\r\n?/g, "\n") ? undefined : text.value;
    default:
      return JSON.stringify(fieldsOf(form, form.dataset.body === "changes"));
  }
}

function stillRejected(receipt) {
  const [first] = receipt.rejected;
  const reason = first ? ` ${first.field ? `${first.field}: ` : ""}${first.message}` : "";
  if (receipt.replayed + receipt.still_rejected === 1) return `Rejected again.${reason}`;
  return `${receipt.replayed} replayed, ${receipt.still_rejected} rejected again. The first:${reason}`;
}

// Resolves to whether the user goes on.
function agreed(summary, words) {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const buttons = make("form", { method: "dialog", className: "toolbar" });
  buttons.append(make("button", { textContent: "Cancel" }), make("button", { textContent: words, value: "yes", className: "danger" }));
  const dialog = make("dialog", { className: "card", ariaLabel: words });
  dialog.append(make("p", { textContent: summary }), buttons);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
  });
}

async function act(form) {
  const button = form.querySelector("button:not([type=button])");
  const outcome = form.querySelector(".outcome");
  const json = { "Content-Type": "application/json" };
  const send = async (query = "") =>
    (await callApi(form.dataset.method, form.getAttribute("action") + query, bodyOf(form), json)).json();
  const giveBack = () => Object.assign(button, { disabled: false }).focus();
  button.disabled = true;
  outcome.textContent = "";
  try {
    const { confirm, next } = form.dataset;
    if (confirm && !(await agreed((await send("?dry_run=true")).summary, confirm))) return giveBack();
    const answer = await send();
    if (answer.still_rejected) throw new Error(stillRejected(answer));
    if (form.show) return giveBack(), form.show(answer);
    if (next) location.assign(next.replace(/\{(\w+)\}/, (_, name) => encodeURIComponent(answer[name])));
    else location.reload();
  } catch (error) {
    giveBack();
    outcome.textContent = form.explain?.(error) ?? labelled(error, form.elements[error.field ?? ""]);
  }
}

// The message, opening with the label of the input at fault in place of its field's name.
function labelled(error, input) {
  const label = input?.labels?.[0]?.firstChild.textContent.trim();
  const message = error.problem?.errors[0]?.message;
  return label && message ? `${label}: ${message}` : error.message;
}

document.addEventListener("submit", (event) => {
  if (event.target.dataset.method) {
    event.preventDefault();
    act(event.target);
  }
});

// A filter that is left empty stays out of the address.
document.addEventListener(
  "formdata",
  ({ target, formData }) => {
    if (target.getAttribute("method") === "post") return;
    const entries = [...formData];
    for (const [name] of entries) formData.delete(name);
    for (const [name, value] of entries) if (value !== "") formData.append(name, value);
  },
  true,
);

// Going back must not show a button that is still waiting, or the state from before an action.
addEventListener("pageshow", (event) => event.persisted && location.reload());
