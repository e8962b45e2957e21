// The import page: a dry run shows how a file will be read, and the same request then stores it.
"use strict";

const MOST_REJECTIONS = 20;
const MEANINGS = { claim: ["open", "approved", "paid", "rejected", "voided"], unit: ["failed", "running"] };
const PREFILLED = ["type", "product", "source", "currency"]; // What is remembered of these shows in their controls.
const byId = (id) => document.getElementById(id);
const form = byId("import");
const count = (value) => value.toLocaleString("en");
const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

let chosen = new Map(); // Header to field, where the user has overruled the guess; "" is an attribute.
let meanings = new Map(); // The file's status words, and what the user says they mean.
let imported = false; // Then the choices on the page are spent, and must not pass to the next file.
let latest = 0; // An answer that a newer request has overtaken is dropped.

function element(tag, content, className = "") {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(content);
  return made;
}

function say(text, tone) {
  Object.assign(byId("status"), { textContent: text, className: `notice ${tone}`, hidden: !text });
}

function fill(id, rows, note = "") {
  const section = byId(id);
  section.hidden = !rows.length;
  section.querySelector(".aside").textContent = note;
  section.querySelector("tbody").replaceChildren(
    ...rows.map((cells) => {
      const row = document.createElement("tr");
      row.append(...cells.map((cell) => element("td", cell ?? "–")));
      return row;
    }),
  );
}

// A list that puts the user's choice into `choices`, and previews again.
function choice(label, options, value, choices, key) {
  const select = Object.assign(document.createElement("select"), { ariaLabel: label });
  select.append(...options.map(([each, words]) => new Option(words, each)));
  select.value = value ?? "";
  select.onchange = async () => {
    choices.set(key, select.value);
    await preview();
    [...document.querySelectorAll("#receipt select")].find((each) => each.ariaLabel === label)?.focus();
  };
  return select;
}

function showColumns(columns, type, editable) {
  const fields = JSON.parse(form.dataset.fields)[type];
  const fieldOf = ({ name, field }) => {
    if (!fields || !editable) return field;
    const names = [...new Set([...fields, field].filter(Boolean))];
    const options = [["", "No field"], ...names.map((each) => [each, each])];
    return choice(`Field of ${name}`, options, chosen.get(name) ?? field, chosen, name);
  };
  fill("columns", columns.map((each) => [each.name, each.example, fieldOf(each), each.read_as]));
}

function showStatuses({ unknown_statuses: unknown, type, dry_run: isPreview }) {
  const words = isPreview ? [...new Set([...meanings.keys(), ...unknown])].sort() : [];
  const options = [["", "Choose…"], ...(MEANINGS[type] ?? MEANINGS.claim).map((each) => [each, each])];
  fill("statuses", words.map((word) => [word, choice(`Meaning of ${word}`, options, meanings.get(word), meanings, word)]));
}

function showTotals({ units, claims, costs, matched_claims: matched, first_on: first, last_on: last }) {
  const amounts = Object.entries(costs).map(([code, cost]) => `${cost.toLocaleString("en", { minimumFractionDigits: 2 })} ${code}`);
  const figures = [
    units && ["Units sold", count(units)],
    claims && ["Claims", count(claims), `${count(matched)} found a sale`],
    amounts.length && ["Cost", amounts.join(" and ")],
    first && ["From", first],
    last && ["To", last],
  ].filter(Boolean);
  byId("totals").hidden = !figures.length;
  byId("totals").replaceChildren(
    ...figures.map(([name, value, note]) => {
      const figure = element("div", element("dt", name));
      figure.append(element("dd", value, "value"), element("dd", note ?? "", "note"));
      return figure;
    }),
  );
}

// Puts what the service remembered into the controls that have room for it, and gives it all in words.
function recall(remembered) {
  const inWords = ([name, value]) => {
    if (name === "column") return value.map((pair) => pair.replace(/^(.*?)=(.*)$/, "“$2” as $1"));
    if (name === "status") return value.map((pair) => pair.replace(/^(.*)=(.*)$/, "“$1” means $2"));
    if (name === "attribute") return value.map((header) => `“${header}” as no field`);
    const input = form.elements[name];
    if (PREFILLED.includes(name)) input.value = value;
    const words = [...(input.options ?? [])].find((option) => option.value === String(value))?.text ?? value;
    return `${input.labels[0].firstChild.textContent.trim()}: ${words}`;
  };
  const choices = Object.entries(remembered).flatMap(inWords).join("; ");
  const cure = "To start afresh, set “Earlier choices” under “More options”.";
  return choices ? [element("p", `Read like the last file with this header. ${choices}. ${cure}`, "notice info")] : [];
}

function showSample(events) {
  const flat = events.map(({ attributes, type, ...fields }) => ({ ...fields, ...attributes }));
  const names = [...new Set(flat.flatMap(Object.keys))];
  byId("sample").querySelector("thead tr").replaceChildren(...names.map((name) => element("th", name, "day")));
  fill("sample", flat.map((event) => names.map((name) => event[name]?.toString())));
}

function show(receipt) {
  const { dry_run: isPreview, rejected_count: rejected } = receipt;
  for (const [name, value] of Object.entries({ rows: receipt.rows, accepted: receipt.accepted, duplicates: receipt.duplicates, rejected })) {
    byId(`count-${name}`).textContent = count(value);
  }
  byId("count-rejected").classList.toggle("over", rejected > 0);
  const layout = [receipt.format, receipt.sheet, receipt.header_row && `header in row ${receipt.header_row}`];
  byId("layout").textContent = layout.filter(Boolean).join(", ");
  byId("warnings").replaceChildren(
    ...recall(receipt.remembered),
    ...receipt.warnings.map((text) => element("p", text, "notice caution")),
  );
  showTotals(receipt.totals);
  showStatuses(receipt);
  const rejections = receipt.rejected.slice(0, MOST_REJECTIONS);
  const more = rejected > rejections.length ? `The first ${rejections.length} of ${count(rejected)}` : "";
  fill("rejected", rejections.map((each) => [each.row, each.field, each.message]), more);
  showColumns(receipt.columns, receipt.type, isPreview);
  fill("skipped", receipt.skipped.map((each) => [each.row, each.reason, each.text]));
  showSample(receipt.sample);
  Object.assign(byId("confirm"), {
    hidden: !isPreview || !receipt.accepted,
    disabled: false,
    textContent: `Import ${counted(receipt.accepted, "event")}`,
  });
  byId("rejects").hidden = !rejected;
  byId("onward").hidden = byId("taken-back").hidden = isPreview;
  for (const id of ["counts", "next", "warnings", "receipt"]) byId(id).hidden = false;
  imported = !isPreview;
  const letters = rejected ? ` The dead letters keep the ${counted(rejected, "rejected row")}.` : "";
  if (!isPreview) say(`Imported ${counted(receipt.accepted, "event")}.${letters}`, "good");
  else if (receipt.accepted) say("This is a preview. Nothing has been stored.", "info");
  else say("The file holds nothing new that can be imported.", "caution");
}

function send(extra) {
  const query = new URLSearchParams(extra);
  const body = new FormData();
  for (const [name, value] of new FormData(form)) (name === "file" ? body : query).append(name, value);
  for (const [header, field] of chosen) {
    if (field) query.append("column", `${field}=${header}`);
    else query.append("attribute", header);
  }
  for (const [word, meaning] of meanings) if (meaning) query.append("status", `${word}=${meaning}`);
  return callApi("POST", `${publicPath}/v1/imports?${query}`, body);
}

function refuse(error) {
  say(error.message, "alarm");
  const input = form.querySelector(`[name="${CSS.escape(error.field ?? "")}"]`);
  input?.setAttribute("aria-invalid", "true");
  if (input?.closest("#more") || error.message.includes("“More options”")) byId("more").open = true;
}

// A file that is refused shows only its columns, so that they can be given their fields.
function showRefused(columns) {
  for (const part of byId("receipt").children) part.hidden = true;
  showColumns(columns, form.elements.type.value, true);
  byId("receipt").hidden = !columns.length;
}

async function run(isPreview, more = {}) {
  const turn = ++latest;
  byId("confirm").disabled = true;
  form.inert = byId("receipt").inert = !isPreview;
  for (const input of form.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  say(isPreview ? "Reading the file…" : "Importing…", "info");
  try {
    const receipt = await (await send({ dry_run: isPreview, ...more })).json();
    if (turn === latest) show(receipt);
  } catch (error) {
    if (turn !== latest) return;
    if (isPreview) showRefused(error.problem?.columns ?? []);
    else byId("confirm").disabled = false;
    if (error.field === "type" && !form.elements.type.value) say("Now choose what the rows are.", "info");
    else refuse(error);
  } finally {
    form.inert = byId("receipt").inert = false;
  }
}

async function preview(more) {
  if (form.elements.file.files.length) return run(true, more);
  latest++;
  byId("receipt").hidden = true;
  say("", "info");
}

function startAfresh(changed) {
  for (const input of form.querySelectorAll("[name]:not([name=file], [name=product], [name=source])")) {
    if (input !== changed) input.value = "";
  }
  imported = false;
}

async function downloadRejects() {
  try {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await (await send({ dry_run: true, format: "csv" })).blob());
    link.download = "rejected-rows.csv";
    link.click();
  } catch (error) {
    refuse(error);
  }
}

if (form) {
  const drop = form.querySelector(".drop");
  const prompt = byId("file-name").textContent;
  form.onchange = ({ target }) => {
    if (["file", "type", "mapping", "sheet", "forget"].includes(target.name)) {
      if (imported && ["file", "type", "mapping"].includes(target.name)) startAfresh(target);
      [chosen, meanings] = [new Map(), new Map()];
    }
    byId("file-name").textContent = form.elements.file.files[0]?.name ?? prompt;
    preview({ as_before: ["file", "type"].includes(target.name) });
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    preview();
  };
  drop.ondragover = () => drop.classList.add("over-it");
  drop.ondragleave = drop.ondrop = () => drop.classList.remove("over-it");
  byId("confirm").onclick = () => run(false);
  byId("rejects").onclick = downloadRejects;
}
