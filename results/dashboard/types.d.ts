// The parts of ../schema.json and ../history/timeline.h that the page reads, and the page's own shapes.
type Figure = number | null | undefined;
type Words = string | null | undefined;
type Statistics = { min?: Figure; median?: Figure; mean?: Figure; max?: Figure };

interface Identity {
  target: string; method: string; workload: string;
  operation?: Words; compiler?: Words; opt?: Words; round?: Words; cycle_source?: Words;
}
/** An item from an older run than the rest of its section names that run. */
interface Dated { run?: Provenance }
interface StoredRow extends Identity, Dated {
  outcome?: Words; reason?: Words;
  samples?: Figure; wrong?: Figure; broken?: Figure; unsupported?: Figure; exact?: boolean | null;
  right?: boolean | null; first_broken?: Record<string, string | number> | null;
  worst?: { cycles?: Figure; i?: Words; d?: Words; a?: Words } | null;
  cycles?: Statistics | null; instructions?: Statistics | null;
  iterations?: Statistics | null; error?: Statistics | null;
  setup_cycles?: Figure; flash_bytes?: Figure; stack_bytes?: Figure;
  nanoseconds?: Figure; break_even?: Figure;
  profile?: { function: string; cycles?: Figure; instructions?: Figure }[] | null;
}
/** `name` is the method, with its rounding where several were measured. */
interface Labels { name: string; build: string }
interface Row extends StoredRow, Labels {
  cycles: Statistics; instructions: Statistics; iterations: Statistics; error: Statistics;
  exact: boolean;
  /** The median cycles, by which every section ranks. */
  cost: Figure;
  worstCycles: Figure;
}
interface Toolchain {
  compiler?: Words; flags?: Words; emulator?: Words; others?: Toolchain[];
  model_version?: Figure; model_error?: Words;
}
interface Provenance {
  commit?: Words; dirty?: boolean; date?: Words; host?: Words; version?: Words;
  project_commit?: Words; project_dirty?: boolean | null; project_subject?: Words;
  sections?: Record<string, Provenance>;
  seed?: number | string | null; targets?: Record<string, Toolchain>; parts?: Provenance[];
}
interface StoredChart {
  title?: Words; note?: Words; x_title?: Words; y_title?: Words;
  scale?: Scale;
  series: { name: string; points: Figure[][]; look?: number; style?: SeriesStyle }[];
}
interface Table1Figures { error?: Statistics | null; iterations?: Statistics | null }
interface Table1Row extends Table1Figures {
  method: string; i: number; published?: Table1Figures | null; matches?: boolean | null;
}
interface Campaign {
  engine: string; target: string; seconds?: Figure; executions?: Figure; findings?: Figure;
  executions_per_second?: Figure; comparisons?: Figure; corpus_size?: Figure;
  coverage?: { covered?: Figure; total?: Figure; unit?: Words } | null;
}
interface CheckCost {
  target: string; compiler?: Words; opt?: Words;
  cycles?: Statistics | null; instructions?: Statistics | null; replacement_cycles?: Statistics | null;
}
interface Fault {
  target?: Words; also_on?: string[] | null; kind?: Words; expected?: Words; got?: Words;
}
interface Check extends Dated {
  name: string; file?: Words; line?: Figure; verdict: "right" | "wrong";
  summary?: Words; formula?: Words; rounding?: Words; rate_hz?: Figure; cost?: CheckCost[] | null;
  assumed?: string[] | null; formula_origin?: Words; held_fixed?: Record<string, unknown> | null;
  proven?: boolean; proof?: Words; no_proof?: Words; left_out?: { target?: Words; reason?: Words }[] | null;
  proven_for?: Words; ranges?: Record<string, Words> | null;
  worse?: Words; outgrows?: Words; replacement?: Words; no_replacement?: Words;
  finding?: Fault & { arguments?: Record<string, Words> | null; earlier_calls?: Record<string, Words>[] }
    | null;
}
interface Site extends Fault, Dated {
  file: string; line?: Figure; function?: Words; expression?: Words; formula?: Words; verdict: string;
  level?: Words; accepted?: boolean | Words; fingerprint?: Words; same_as?: Words; confirmed?: boolean;
  summary?: Words; reason?: Words; suggestion?: Words; after_seconds?: Figure; error_ppm?: Figure;
  arguments?: Record<string, Words> | null; ranges?: Record<string, Words> | null;
  no_fix?: Words; proven?: boolean; also_at?: { file?: Words; line?: Figure }[];
}
interface Finding extends Fault, Dated {
  id?: Words; status?: Words; first_seen?: Words; method?: Words; function?: Words;
  i?: Words; d?: Words; a?: Words; round?: Words; detail?: Words; reproduce?: Words;
}
interface Skip extends Dated { target?: Words; method?: Words; operation?: Words; file?: Words; reason: string }
interface Results {
  checks?: Check[];
  provenance?: Provenance;
  scan?: {
    files_read?: Figure; files_unread?: { file: string; reason?: Words }[]; sites?: Site[];
    compilers_guessed?: string[] | null;
  };
  rows?: StoredRow[];
  failed_rows?: StoredRow[];
  methods?: Record<string, {
    summary?: Words; promise?: Words; domain?: Words; user?: boolean; peer?: boolean; library?: boolean;
    tick_bits?: Figure; constant_ratio?: boolean;
  }>;
  workloads?: Record<string, {
    summary?: Words; ticks?: Figure; library?: Words; baseline?: Words;
    tick_range?: Figure[] | null; interval?: Figure[] | null; ppm?: Figure;
    tick_bits?: Figure; constant_ratio?: boolean;
  }>;
  skipped?: Skip[];
  table1?: { samples?: Figure; rows: Table1Row[] };
  batch?: { vector_unit?: Words; rows: { method: string; workload: string; nanoseconds?: Figure }[] };
  clock?: (Omit<StoredRow, "method" | "workload"> & { operation: string })[];
  day?: StoredChart;
  fuzz?: {
    campaigns?: Campaign[]; findings?: Finding[]; not_rerun?: Finding[]; fixed?: Finding[]; skipped?: Skip[];
    limit_reached?: string[] | null;
  };
}
interface StoredTable { title: string; note?: Words; columns: string[]; rows: (string | Figure)[][] }
interface ChartPage {
  title: string; facts?: [string, unknown][]; tables?: StoredTable[]; charts?: StoredChart[];
}

interface CampaignSummary {
  engine: string; target: string; covered?: Figure; corpus_size?: Figure; executions?: Figure;
}
interface Run extends Provenance {
  toolchain: number; position: number; kinds: string[];
  campaigns?: CampaignSummary[]; sites?: Record<string, number>;
}
interface Change {
  position: number; run: Provenance; list: "check" | "site" | "finding" | "row"; fails: boolean; state: string;
  item: Record<string, string>;
}
interface Track extends Identity { series: (Figure | [Figure, number])[][] }
interface Timeline {
  recorded: number; runs: Run[]; figures: string[]; rows: Track[];
  changes: Change[]; changes_left_out: number;
  toolchains: (Record<string, Toolchain> | null)[];
}

/** What the address says, with defaults filled in. */
interface View {
  target: string; workload: string; build: string; mhz: number | null; methods: string[];
  profile: string; track: string; figure: string; old: string; new: string;
  along: string; held: string; fuzzer: string;
}
/** A drop-down list for one key of the address. Each option is a value and its text. */
interface Choice {
  key: string; label: string; chosen: string; options: [string, string][];
  /** Other keys that a choice sets. */
  alongWith?: Record<string, string>;
}
interface Section {
  id: string; tab: string; title: string;
  /** The kind of results whose run the heading names. */
  source?: string;
  choices?(view: View): Choice[];
  /** The section is drawn again only when one of these changes. */
  reads: (keyof View)[];
  render(view: View): Content;
}
type Content = Node | string | null | false | undefined | Content[];
/** [title, cell] where a title that starts with ">" heads a column of numbers. */
type Column<Item> = [string, (item: Item) => Content] | null | false;

type Scale = "linear" | "fitted" | "log" | "symlog"; // "fitted" is linear, but need not show 0.
interface Axis {
  title: string; scale?: Scale; labels?: string[]; max?: number; time?: boolean; whole?: boolean;
}
interface Point { x: Figure; y: Figure; label?: string }
interface Look { color: string; marker: string; dash: number[]; hollow?: boolean }
type SeriesStyle = "dots" | "line" | "guide"; // Small dots alone, or a line with no markers.
interface Series {
  name: string; look: Look; points: Point[]; line?: boolean; guide?: boolean; style?: SeriesStyle;
}

declare const Chart: typeof import("chart.js").Chart;
