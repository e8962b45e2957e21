// Sends the pages' forms to the API's own routes, with the session's CSRF token.
"use strict";

const csrfHeader = { "X-CSRF-Token": document.querySelector("meta[name=csrf-token]").content };

// Gives the response. A problem document, or no answer, is thrown as an error to show.
async function callApi(method, path, body, headers = {}) {
  let response;
  try {
    response = await fetch(path, { method, body, headers: { ...csrfHeader, ...headers } });
  } catch {
    throw new Error("The service did not answer. Check the connection, and try again.");
  }
  const type = response.headers.get("Content-Type") ?? "";
  if (response.status === 401) throw new Error("The session has ended. Load the page again to sign in.");
  if (type.includes("problem+json")) {
    const problem = await response.json();
    throw Object.assign(new Error(problem.detail), { field: problem.field });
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

function bodyOf(form) {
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

async function act(form) {
  const button = form.querySelector("button");
  const outcome = form.querySelector(".outcome");
  button.disabled = true;
  outcome.textContent = "";
  try {
    const json = { "Content-Type": "application/json" };
    const response = await callApi(form.dataset.method, form.getAttribute("action"), bodyOf(form), json);
    const answer = await response.json();
    if (answer.still_rejected) throw new Error(stillRejected(answer));
    if (form.dataset.next) location.assign(form.dataset.next.replace("{id}", encodeURIComponent(answer.id)));
    else location.reload();
  } catch (error) {
    outcome.textContent = error.message;
    button.disabled = false;
    button.focus();
  }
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
    for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
  },
  true,
);

// Going back must not show a button that is still waiting, or the state from before an action.
addEventListener("pageshow", (event) => event.persisted && location.reload());
