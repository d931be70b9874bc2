// Builds the page from its embedded data. Strings from the program only ever become text nodes.
"use strict";

/** @typedef {{file: string, line: number, column: number, end_column: number, method: string}} Place */
/** @typedef {Place & {label: string, calls: Place[]}} Mark */
/** @typedef {Place & Record<string, any>} Site One of the sites of `uma advise --format json`. */

const VERDICTS = ["parallel", "ordered", "guarded", "serial"];
const CHART_HEIGHT = 80;

/** @param {string} id */
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
/** @type {Site[]} */
const sites = data.sites.map((site, index) => ({ ...site, pictures: data.pictures[index] }));
/** @type {Map<string, string[]>} */
const files = new Map(data.files.map((file) => [file.path, file.text.replace(/\n$/, "").split("\n")]));

/** @type {{title: string, key: (site: Site) => number | string, show?: (site: Site) => Node | string}[]} */
const columns = [
  { title: "Rank", key: (site) => site.rank },
  { title: "Site", key: (site) => `${site.file}:${String(site.line).padStart(9)}`, show: placeName },
  { title: "Method", key: (site) => site.method },
  { title: "Verdict", key: (site) => VERDICTS.indexOf(site.verdict), show: (site) => badge(site.verdict) },
  { title: "Reason", key: (site) => site.code },
  { title: "Threads pay", key: (site) => site.threads_pay },
];
if (data.profile) {
  const show = (site) => (site.profile ? `${Math.round(100 * site.profile.share)}%` : "not run");
  columns.push({ title: "Run time", key: (site) => -(site.profile?.share ?? -1), show });
}
const state = { column: columns[0], direction: 1, hidden: new Set(), site: null };

/** @param {string} tag @param {object} properties @param {...(Node | string)} children */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} verdict */
function badge(verdict) {
  return element("span", { className: `badge ${verdict}` }, verdict);
}

/** @param {Place} place */
function placeName(place) {
  return `${place.file.split("/").pop()}:${place.line}`;
}

/** A paragraph in which backticks mark code. @param {string} text */
function prose(text, className = "") {
  const parts = text.split("`").map((part, index) => (index % 2 ? element("code", {}, part) : part));
  return element("p", { className }, ...parts);
}

/** @param {Site | null} site @returns {Mark[]} */
function marksOf(site) {
  const marks = site ? [...site.accesses, site.sharing, ...site.related].filter(Boolean) : [];
  const spot = (mark) => JSON.stringify([mark.file, mark.line, mark.column, mark.calls]);
  const isOneSpot = marks.length > 1 && spot(marks[0]) === spot(marks[1]);
  return isOneSpot ? [{ ...marks[0], label: `${marks[0].label}, ${marks[1].label}` }, ...marks.slice(2)] : marks;
}

/** A line with the places highlighted. @param {string} text @param {Place[]} places */
function highlighted(text, places) {
  const characters = [...text];
  const parts = [];
  let done = 0;
  for (const place of [...places].sort((a, b) => a.column - b.column)) {
    const start = Math.max(done, place.column - 1);
    const end = Math.max(start, place.end_column - 1);
    parts.push(characters.slice(done, start).join(""));
    if (start < end) parts.push(element("mark", {}, characters.slice(start, end).join("")));
    done = end;
  }
  return [...parts, characters.slice(done).join("")];
}

/** Replaces the children without spreading them, which a long file would overflow. @param {Node[]} children */
function fill(id, children) {
  const fragment = document.createDocumentFragment();
  children.forEach((child) => fragment.append(child));
  byId(id).replaceChildren(fragment);
}

/** @template {Place} T @param {T[]} places @param {string} path @returns {Map<number, T[]>} */
function byLine(places, path) {
  const lines = new Map();
  for (const place of places.filter((it) => it.file === path)) {
    lines.set(place.line, [...(lines.get(place.line) ?? []), place]);
  }
  return lines;
}

function showTable() {
  const heading = (column) => {
    const onclick = () => {
      state.direction = state.column === column ? -state.direction : 1;
      state.column = column;
      showTable();
    };
    const order = state.direction > 0 ? "ascending" : "descending";
    return element("th", { ariaSort: column === state.column ? order : null }, element("button", { onclick }, column.title));
  };
  fill("columns", columns.map(heading));

  const words = byId("filter").value.toLowerCase().split(/\s+/);
  const isShown = (site) => {
    const text = `${site.file}:${site.line} ${site.method} ${site.verdict} ${site.code}`.toLowerCase();
    return !state.hidden.has(site.verdict) && (byId("trivial").checked || !site.trivial) && words.every((word) => text.includes(word));
  };
  const { key } = state.column;
  const compare = (a, b) => state.direction * ((key(a) > key(b)) - (key(a) < key(b))) || a.rank - b.rank;
  const row = (site) => {
    const cells = columns.map((column) => element("td", {}, (column.show ?? column.key)(site)));
    const onkeydown = (event) => event.key === "Enter" && choose(site);
    site.row = element("tr", { className: site === state.site ? "chosen" : "", tabIndex: 0, onclick: () => choose(site), onkeydown }, ...cells);
    return site.row;
  };
  const rows = sites.filter(isShown).sort(compare).map(row);
  const none = element("tr", {}, element("td", { colSpan: columns.length, className: "faint" }, "No site matches."));
  fill("rows", rows.length ? rows : [none]);
}

/** @param {string} path @param {number} focus The line to scroll to. */
function showSource(path, focus) {
  byId("files").value = path;
  const [starts, marks] = [byLine(sites, path), byLine(marksOf(state.site), path)];
  const lines = files.get(path).map((text, index) => {
    const here = starts.get(index + 1) ?? [];
    const line = element("div", { className: "line" }, ...highlighted(text, marks.get(index + 1) ?? []));
    line.dataset.number = index + 1;
    for (const site of here) {
      const onclick = (event) => (event.stopPropagation(), choose(site));
      line.append(element("button", { className: `badge ${site.verdict}`, onclick }, site.verdict));
    }
    if (here.length) {
      line.classList.add("site", here[0].verdict);
      line.classList.toggle("chosen", here.includes(state.site));
      line.onclick = () => choose(here[0]);
    }
    return line;
  });
  fill("source", lines);
  const source = byId("source");
  source.scrollTop = (lines[focus - 1]?.offsetTop ?? 0) - source.offsetTop - source.clientHeight / 3;
}

/** @param {Place} place @param {string} text */
function link(place, text) {
  return element("button", { className: "link", onclick: () => showSource(place.file, place.line) }, text);
}

/** @param {Mark} mark */
function excerpt(mark) {
  const line = highlighted(files.get(mark.file)[mark.line - 1], [mark]);
  line[0] = line[0].trimStart();
  const calls = mark.calls.flatMap((call) => [link(call, `${call.method}:${call.line}`), " \u203a "]);
  const chain = calls.length ? [element("div", { className: "faint" }, "by way of ", ...calls, mark.method)] : [];
  return element("div", { className: "mark" }, link(mark, placeName(mark)), ` ${mark.label}`, element("pre", {}, ...line), ...chain);
}

/** @param {Site} site */
function showDetail(site) {
  const section = (title, children) => (children.length ? [element("h3", {}, title), ...children] : []);
  // As an image, a picture can run no script whatever it holds.
  const picture = (svg) => element("img", { alt: "The heap on entry", src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  const payoff = { yes: "Expected to pay:", maybe: "They pay", no: "Not expected to pay:" }[site.threads_pay];
  fill("detail", [
    element("h2", {}, badge(site.verdict), ` ${site.kind} at `, link(site, placeName(site))),
    prose(`in \`${site.method}\` \u00b7 ${site.code}`, "faint"),
    prose(site.reason),
    ...section("Change", site.change ? [prose(site.change, "change")] : []),
    ...section("Where", marksOf(site).map(excerpt)),
    ...section("Threads", [prose(`${payoff} ${site.threads_note}.`), ...(site.profile ? [prose(site.profile.summary)] : [])]),
    ...section("Heap on entry", site.pictures.map(picture)),
  ]);
}

/** @param {Site} site */
function choose(site) {
  state.site?.row?.classList.remove("chosen");
  site.row?.classList.add("chosen");
  state.site = site;
  history.replaceState(null, "", `#${encodeURI(placeName(site))}`);
  showSource(site.file, site.line);
  showDetail(site);
}

function showProfile() {
  const best = Math.max(...data.profile.projection.map((point) => point.speedup));
  const bar = ({ cores, speedup }) => {
    const shape = element("div", { className: "bar" });
    shape.style.height = `${(CHART_HEIGHT * speedup) / best}px`;
    return element("div", {}, `${speedup.toFixed(1)}\u00d7`, shape, element("span", { className: "faint" }, `${cores} cores`));
  };
  const chart = element("div", { className: "chart" }, ...data.profile.projection.map(bar));
  fill("profile", [element("h2", {}, "Projected speed-up"), chart, prose(data.notes.join(" "), "faint")]);
  byId("profile").hidden = false;
}

/** @param {string} verdict */
function verdictToggle(verdict) {
  const count = sites.filter((site) => site.verdict === verdict).length;
  const toggle = element("button", { className: `badge ${verdict}`, ariaPressed: "true", hidden: !count }, `${count} ${verdict}`);
  toggle.onclick = () => {
    if (!state.hidden.delete(verdict)) state.hidden.add(verdict);
    toggle.ariaPressed = String(!state.hidden.has(verdict));
    showTable();
  };
  return toggle;
}

fill("verdicts", VERDICTS.map(verdictToggle));
fill("files", [...files.keys()].map((path) => element("option", { value: path }, path)));
byId("files").onchange = () => showSource(byId("files").value, 1);
byId("filter").oninput = byId("trivial").onchange = showTable;
byId("trivial").checked = sites.every((site) => site.trivial);
if (data.profile) showProfile();
showTable();
const opening = sites.find((site) => location.hash === `#${encodeURI(placeName(site))}`) ?? sites.find((site) => site.rank === 1);
if (opening) {
  choose(opening);
} else {
  showSource(data.files[0].path, 1);
  fill("detail", [prose("The program has no loops, and no calls that could run side by side.")]);
}
