// What began to fail and what was fixed, commit by commit.
import { distinct, timeline } from "../data.js";
import { badge, code, element, firstFew, note, under } from "../dom.js";
import { formatCommit, formatCount, formatDate, formatKind, formatPlace } from "../format.js";
import { kindOf } from "../run_pairs.js";
import { changes, runs } from "../timeline.js";

const COMMITS_SHOWN = 5;
const CHANGES_SHOWN = 6;

/** A method that fails in many rows makes one line.
 * @param {Change[]} listed @returns {Change[][]} */
function groupRows(listed) {
  const groups = new Map();
  for (const change of listed) {
    const key = change.list === "row" ? `${change.position} ${change.state} ${change.item.method}` : change;
    groups.set(key, [...groups.get(key) || [], change]);
  }
  return [...groups.values()];
}

/** @param {Change[]} group @returns {Content} */
function subjectOf(group) {
  const [{ list, item }] = group;
  if (list === "check") return `${item.name} in ${item.file}`;
  if (list === "site") return [code(item.expression), ` at ${formatPlace(item)}`];
  if (list === "row") {
    const all = (/** @type {string} */ key) => distinct(group.map(each => each.item[key])).filter(Boolean);
    const workloads = all("workload");
    const inputs = workloads.length > 2 ? formatCount(workloads.length, "workload") : workloads.join(", ");
    return [`${item.method} on ${all("target").join(", ")}`, inputs && ` (${inputs})`];
  }
  return `Fuzzing: ${formatKind(item.kind)} of ${item.method || "a fuzzer"} on ${item.target || "the host"}`;
}

/** @param {Change} change */
function detailOf({ fails, state, item }) {
  const input = item.i && `i = ${item.i}, D = ${item.d}, A = ${item.a}`;
  if (state === "narrowed") return "It passes, but its ranges now leave out the input that failed.";
  if (!fails) return input;
  const answer = item.expected && item.got ? ` gives ${item.got}, not ${item.expected}` : "";
  return item.summary || item.reason || (input && input + answer);
}

/** @param {Change} change */
function stateBadge({ fails, state }) {
  if (fails) return badge("bad", state === "finding" || state === "known" ? "found" : state);
  return state === "right" || state === "fixed" ? badge("good", "fixed") : badge("plain", state);
}

/** @param {Change[]} listed */
export const changeList = listed => firstFew(groupRows(listed), CHANGES_SHOWN, group =>
  element("p", { class: "change" }, stateBadge(group[0]), " ", subjectOf(group), under(detailOf(group[0]))));

/** Runs of one clean commit that follow each other make one entry. The newest comes first. */
function entries() {
  const events = [
    ...runs.map(run => ({ position: run.position, run, kinds: [kindOf(run)], own: changes.slice(0, 0) })),
    ...changes.map(change => ({ position: change.position, run: change.run, kinds: [], own: [change] })),
  ].sort((left, right) => left.position - right.position);
  const cleanCommit = (/** @type {Provenance} */ run) => !run.project_dirty && run.project_commit;
  /** @type {{position: number, run: Provenance, kinds: string[], own: Change[]}[]} */
  const grouped = [];
  for (const event of events) {
    const last = grouped[grouped.length - 1];
    if (last && (last.position === event.position ||
      (cleanCommit(last.run) && cleanCommit(last.run) === cleanCommit(event.run)))) {
      last.position = event.position;
      last.kinds.push(...event.kinds);
      last.own.push(...event.own);
    } else {
      grouped.push(event);
    }
  }
  return grouped.reverse().filter((entry, index) => index < COMMITS_SHOWN || entry.own.length > 0);
}

/** @type {Section} */
export const changesSection = {
  id: "changes", tab: "Changes", title: "What broke, and what was fixed",
  reads: [],
  render: () => timeline && changes.length > 0 && [
    firstFew(entries(), COMMITS_SHOWN, ({ run, kinds, own }) => element("article", { class: "commit" },
      element("div", {}, element("h3", {}, code(formatCommit(run)), " ", run.project_subject),
        note([formatDate(run), distinct(kinds).join(", ")].filter(Boolean).join(" · "))),
      element("div", {}, own.length > 0 ? changeList(own) : note("Nothing began or ceased to fail.")))),
    timeline.changes_left_out > 0 &&
      note(`To stay small, the page leaves out ${formatCount(timeline.changes_left_out, "older change")}.`),
  ],
};
