import { aboutMethod, aboutWorkload, methodNames, results, workloadNames } from "../data.js";
import { code, factList, prose, table } from "../dom.js";
import { formatCommit, formatDate, NOT_MEASURED } from "../format.js";

/** @param {string | number | null | undefined} value */
const orDash = value => value === null || value === undefined ? NOT_MEASURED : String(value);

/** @param {Words} commit @param {boolean | null | undefined} isDirty */
const commitText = (commit, isDirty) => `${orDash(commit)}${isDirty ? ", with uncommitted changes" : ""}`;

/** @type {Section} */
export const provenanceSection = {
  id: "provenance", tab: "Sources", title: "Behind the figures",
  reads: [],
  render() {
    const run = results.provenance || {};
    const toolchains = Object.entries(run.targets || {}).flatMap(([target, first]) =>
      [first, ...first.others || []].map(toolchain => ({ ...toolchain, target })));
    return [
      factList([
        ["Project's commit", run.project_commit && commitText(run.project_commit, run.project_dirty)],
        ["Skewline's commit", commitText(run.commit, run.dirty)],
        ["Date", formatDate(run)], ["Host", orDash(run.host)], ["Seed", orDash(run.seed)],
        ["Version", orDash(run.version)],
      ]),
      run.sections && table("The run that each kind of result is from", Object.entries(run.sections), [
        ["Results", ([kind]) => kind],
        ["Commit", ([, origin]) => formatCommit(origin)],
        ["Date", ([, origin]) => formatDate(origin)],
      ]),
      run.parts && table("Merged from", run.parts, [
        ["Date", formatDate], ["Host", part => orDash(part.host)], [">Seed", part => orDash(part.seed)],
      ]),
      toolchains.length > 0 && table("Compilers, flags and emulators", toolchains, [
        ["Target", each => each.target],
        ["Compiler", each => prose(orDash(each.compiler))],
        ["Flags", each => prose(code(each.flags))],
        ["Emulator", each => prose(orDash(each.emulator))],
        [">Model version", each => orDash(each.model_version)],
      ]),
      results.methods && table("Methods", methodNames, [
        ["Method", name => name],
        ["What it is", name => prose(orDash(aboutMethod(name).summary))],
        ["Promise", name => prose(orDash(aboutMethod(name).promise))],
        ["Domain", name => prose(orDash(aboutMethod(name).domain))],
      ]),
      results.workloads && table("Workloads", workloadNames, [
        ["Workload", name => name], ["Inputs", name => prose(orDash(aboutWorkload(name).summary))],
      ]),
    ];
  },
};
