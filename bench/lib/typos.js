// Misspells each key of each path of each template, one at a time, and asks the checker.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';

const repository = join(import.meta.dirname, '../..');

/** The checker's insides are not exported, and a process for each typo would take an hour. */
async function loadChecker() {
  const file = join(repository, `dist/typos-${process.pid}.js`);
  await build({
    input: join(import.meta.dirname, 'checker.js'),
    platform: 'node',
    external: (id) => !/^(?:\.|\/|[a-z]:\\)/i.test(id),
    transform: { define: { CODE_VERSION: '""', CLIENT_SOURCE: '""' } },
    output: { file, codeSplitting: false },
  });
  try {
    return await import(pathToFileURL(file));
  } finally {
    rmSync(file);
  }
}

/** Every path but the names of helpers, partials and block parameters. */
function pathsIn(node, helpers, params = []) {
  if (node?.type === undefined) return [];
  if (node.type === 'PathExpression')
    return [{ node, first: !node.data && params.includes(node.parts[0]) ? 1 : 0 }];
  const isValue = node.path && node.type !== 'SubExpression' && !node.params.length && !node.hash;
  const inside = [
    isValue && !helpers.has(node.path.original) && node.path,
    node.name?.type === 'SubExpression' && node.name,
    ...(node.params ?? []),
    ...(node.hash?.pairs ?? []).map(({ value }) => value),
    ...(node.body ?? []),
    node.program,
    node.inverse,
  ];
  return inside.flatMap((one) =>
    pathsIn(one || undefined, helpers, [...params, ...(node.blockParams ?? [])]),
  );
}

/** Swaps two letters in the middle, or doubles the last. */
function misspelt(key) {
  const at = Math.max(1, Math.floor(key.length / 2));
  const swapped = key.slice(0, at) + (key[at + 1] ?? '') + (key[at] ?? '') + key.slice(at + 2);
  return swapped === key ? key + key.at(-1) : swapped;
}

function* typosIn({ program, source }, helpers) {
  const lines = source.split('\n');
  for (const { node, first } of pathsIn(program, helpers)) {
    const { line, column } = node.loc.start;
    let from = column;
    for (const [index, key] of node.parts.entries()) {
      const text = lines[line - 1];
      const at = text.indexOf(key, from);
      from = at + key.length;
      if (index < first || at < 0 || /^\d+$/.test(key)) continue;
      const changed = text.slice(0, at) + misspelt(key) + text.slice(from);
      const reason = `${misspelt(key)} in ${node.original}`;
      yield {
        line,
        column: column + 1,
        reason,
        typo: misspelt(key),
        source: lines.with(line - 1, changed).join('\n'),
      };
    }
  }
}

export async function plantTypos(flags) {
  const checker = await loadChecker();
  const project = await checker.loadProject(flags);
  const program = await checker.openProgram(checker.configFile(flags.project));
  const typed = new checker.TypedProject(program, project.options);
  const options = checker.withOptionsInCode(project.options, typed, project.isConfigured);
  const views = new checker.FileSources(options).views();
  const settings = checker.settingsOf(options);
  const clean = checker.templatesOf(views, settings, typed);
  const falseReports = checker.checkTypes(typed, clean).faults;

  const missed = [];
  const tried = new Set();
  for (const template of clean.names.flatMap((name) => clean.find(name) ?? [])) {
    const { file } = template;
    if (!checker.isUsersFile(file)) continue;
    for (const { source, typo, ...place } of typosIn(template, settings.helpers)) {
      // A file may have two names.
      if (tried.has(file + source)) continue;
      tried.add(file + source);
      const sources = {
        names: () => clean.names,
        advice: () => '',
        find: (name) => (views.find(name)?.file === file ? { file, source } : views.find(name)),
      };
      const changed = checker.templatesOf(sources, settings, typed);
      const find = (name) => (clean.find(name)?.file === file ? changed : clean).find(name);
      const { faults } = checker.checkTypes(typed, { ...clean, find });
      const isCaught = faults.some(
        (fault) => fault.file === file && fault.line === place.line && fault.reason.includes(typo),
      );
      if (!isCaught) missed.push({ file, ...place });
    }
  }
  program.close();
  return { planted: tried.size, missed, falseReports };
}
