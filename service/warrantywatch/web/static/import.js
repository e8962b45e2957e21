// The import page: a dry run shows how a file will be read, and the same request then stores it.
"use strict";

const MOST_REJECTIONS = 20;
const byId = (id) => document.getElementById(id);
const form = byId("import");
const count = (value) => value.toLocaleString("en");
const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

let chosen = new Map(); // Header to field, where the user has overruled the guess; "" is an attribute.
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

function fieldChoice(column, receipt) {
  const fields = JSON.parse(form.dataset.fields)[receipt.type];
  if (!fields || !receipt.dry_run) return column.field;
  const select = document.createElement("select");
  select.ariaLabel = `Field of ${column.name}`;
  const names = new Set([...fields, column.field].filter(Boolean));
  select.append(new Option("No field", ""), ...[...names].map((name) => new Option(name, name)));
  select.value = column.field ?? "";
  select.onchange = async () => {
    chosen.set(column.name, select.value);
    await preview();
    [...document.querySelectorAll("#columns select")].find((each) => each.ariaLabel === select.ariaLabel)?.focus();
  };
  return select;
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
  byId("warnings").replaceChildren(...receipt.warnings.map((text) => element("p", text, "notice caution")));
  const rejections = receipt.rejected.slice(0, MOST_REJECTIONS);
  const more = rejected > rejections.length ? `The first ${rejections.length} of ${count(rejected)}` : "";
  fill("rejected", rejections.map((each) => [each.row, each.field, each.message]), more);
  fill("columns", receipt.columns.map((each) => [each.name, each.example, fieldChoice(each, receipt), each.read_as]));
  fill("skipped", receipt.skipped.map((each) => [each.row, each.reason, each.text]));
  showSample(receipt.sample);
  Object.assign(byId("confirm"), {
    hidden: !isPreview || !receipt.accepted,
    disabled: false,
    textContent: `Import ${counted(receipt.accepted, "event")}`,
  });
  byId("rejects").hidden = !rejected;
  byId("onward").hidden = isPreview;
  byId("receipt").hidden = false;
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
  return callApi("POST", `/v1/imports?${query}`, body);
}

function refuse(error) {
  say(error.message, "alarm");
  const input = form.querySelector(`[name="${CSS.escape(error.field ?? "")}"]`);
  input?.setAttribute("aria-invalid", "true");
  if (input?.closest("#more")) byId("more").open = true;
}

async function run(isPreview) {
  const turn = ++latest;
  byId("confirm").disabled = true;
  form.inert = byId("receipt").inert = !isPreview;
  for (const input of form.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  say(isPreview ? "Reading the file…" : "Importing…", "info");
  try {
    const receipt = await (await send({ dry_run: isPreview })).json();
    if (turn === latest) show(receipt);
  } catch (error) {
    if (turn !== latest) return;
    // Where a choice of field is at fault, the columns stay so that it can be taken back.
    byId("receipt").hidden ||= !chosen.size;
    refuse(error);
  } finally {
    form.inert = byId("receipt").inert = false;
  }
}

async function preview() {
  const { file, type, mapping } = form.elements;
  if (file.files.length && (type.value || mapping.value)) return run(true);
  latest++;
  byId("receipt").hidden = true;
  say(file.files.length ? "Now choose what the rows are." : "", "info");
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
    if (["file", "type", "mapping", "sheet"].includes(target.name)) chosen = new Map();
    byId("file-name").textContent = form.elements.file.files[0]?.name ?? prompt;
    preview();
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
