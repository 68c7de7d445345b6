type Child = Node | string | number | null | undefined | false | Child[];
type Props = Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>;
type Query = Record<string, string | number | boolean | null | undefined>;
type Region = HTMLDivElement & { refresh: () => Promise<void> };

// The parts of the API's answers that the pages use.

type Status = 'RUNNING' | 'STARTING' | 'SUCCESS' | 'FAILURE' | 'TERMINATED' | 'ON_ICE' | 'INACTIVE' | 'ACTIVATED' | 'RESTART'
  | 'ON_HOLD' | 'QUE_WAIT' | 'PEND_MACH' | 'RESWAIT' | 'ON_NOEXEC';
type Time = string | null;
type Side = 'here' | 'autosys' | 'neither' | 'moved';

interface InstanceState {
  name: string; user: string; time_zone: string; now: string; version: string; open_alarms: number;
  scheduler_trouble: string | null;
}

interface StatusCount { status: Status; count: number }
interface JobRow {
  name: string; type: string; box: string | null; status: Status; machine: string | null; application: string | null; run: number;
  try: number; started_at: Time; ended_at: Time; exit_code: number | null; next_start: Time; members: StatusCount[];
  side: Side;
}
interface JobPage { jobs: JobRow[]; total: number; statuses: StatusCount[] }
interface Attribute { name: string; value: string }
interface JobDetail {
  job: JobRow; boxes: string[]; attributes: Attribute[]; override: Attribute[] | null; jil: string;
  execute_refusal: string | null; edit_refusal: string | null; temporal_url: string | null;
}
interface Explanation { job: string; text: string; command: string | null; events: EventBody[]; causes: Explanation[] }

interface GraphNode { name: string; type: string | null; status: Status | null; is_outside: boolean }
interface GraphEdge { from: string; to: string; label: string | null; holds: boolean }
interface Graph { nodes: GraphNode[]; edges: GraphEdge[]; is_cut_short: boolean }

interface TryRow {
  job: string; try: number; status: Status; machine: string | null; started_at: Time; ended_at: Time; exit_code: number | null;
}
interface RunRow { run: number; temporal_url: string | null; tries: TryRow[] }
interface TreeRow { name: string; depth: number; is_box: boolean }
interface RunHistory { jobs: TreeRow[]; jobs_left_out: number; runs: RunRow[] }
interface LogText { run: number; try: number; machine: string; file: string | null; offset: number; length: number; text: string }

interface EventBody {
  event: string; job?: string | null; status?: string | null; alarm?: string | null; comment?: string | null;
  priority?: number | null; signals?: number[] | null; global?: string | null; value?: string | null; at?: string | null;
  machine?: string | null;
}
interface SentRow {
  id: number; sent: EventBody; sender: string; due_at: string; state: string; error: string | null; note: string | null;
}
interface EventRow {
  id: number; at: string; event: string; job: string | null; run: number; try: number; status: Status | null;
  alarm: string | null; exit_code: number | null; machine: string | null; text: string | null; sender: string | null;
}
interface AlarmRow {
  id: number; at: string; alarm: string; job: string | null; text: string | null; state: 'OPEN' | 'ACKNOWLEDGED' | 'CLOSED';
  by: string | null; responded_at: Time; response: string | null;
}

interface MachineJob { job: string; status: Status; load: number; priority: number }
interface MachineRow {
  name: string; is_defined: boolean; members: string[]; load: number; max_load: number | null; factor: number; answered_at: Time;
  silent_since: Time; running_count: number; queued_count: number; running: MachineJob[]; queue: MachineJob[];
  status: 'Online' | 'Missing' | 'Offline';
}
interface ResourceRow { name: string; amount: number; used: number }
interface GlobalRow { name: string; value: string; set_at: string }

interface BridgeRow { host: string; looked_at: Time; unsent: number; trouble: string | null }
interface ApplicationProgress {
  application: string; in_autosys: number; moving: number; moved: number; days: number; agreed: number; differences: number;
}
interface MigrationState { bridge: BridgeRow | null; applications: ApplicationProgress[] }
interface ShadowDifference { id: number; application: string; at: string; job: string; kind: string; cause: string }

interface Finding { severity: 'error' | 'warning'; line: number | null; code: string; message: string; fix: string }
interface ChangeRow { action: string; kind: string; name: string; attributes: { name: string; from: string[]; to: string[] }[] }
interface JilReview { revision: number; findings: Finding[]; changes: ChangeRow[] }
interface MonitorRow { name: string; is_report: boolean; jil: string }
interface CalendarRow { name: string; kind: 'standard' | 'extended' | 'cycle'; text: string }
interface CalendarPreview { calendar: CalendarRow | null; days: string[]; findings: Finding[] }
