export type {
  Label,
  LabelRow,
  Member,
  Monitor,
  MonitorRow,
  Reading,
  Resource,
  Silence,
  State,
  Subprobe,
  Trigger,
  Typed,
} from './model.js';
export { ResourcesIndex, ResourceView, SettingEdit, SettingsIndex } from './pages/configuration.js';
export { ActiveIssues } from './pages/issues.js';
export { LabelEdit, LabelsIndex, LabelView } from './pages/labels.js';
export {
  LabelMonitorsEdit,
  LabelMonitorsView,
  MonitorLabelsEdit,
  MonitorLabelsView,
} from './pages/members.js';
export { MonitorEdit, MonitorsIndex, MonitorView } from './pages/monitors.js';
export { ProbeEdit, ProbePreview, ProbeView } from './pages/probes.js';
export { SilenceEdit, SilencesIndex, SilenceView } from './pages/silences.js';
export { SubprobesIndex, SubprobeView } from './pages/subprobes.js';
export {
  LabelTriggerEdit,
  LabelTriggersEdit,
  LabelTriggersView,
  LabelTriggerView,
  MonitorTriggerEdit,
  MonitorTriggersEdit,
  MonitorTriggersView,
  MonitorTriggerView,
  TargetEdit,
  TargetView,
} from './pages/triggers.js';
export { withDashboard } from './setup.js';
