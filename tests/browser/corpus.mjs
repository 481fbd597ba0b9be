// Real recordings from a logic analyser, which are kept outside the project.
export const CORPUS = process.env.WIREBENCH_CORPUS;

export const RECORDINGS = [
  'brainchild-io-16do',
  'flowmeter_graph_tool',
  'flowmeter_target_0liter_per_min',
  'flowmeter_target_20liter_per_min',
];
