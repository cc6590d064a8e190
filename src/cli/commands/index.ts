import type { Command } from '../command.js';

export const COMMANDS = new Map<string, Command>(
  Object.entries<Command>({
    render: {
      usage: `renderables render <tree.json | module> [--partial] [--out FILE]
  Prints the page of a tree: a JSON file, or a module's default export.
  --partial leaves out the layout, and --out writes to a file.`,
      flags: { partial: { type: 'boolean' }, out: { type: 'string' } },
      load: () => import('./render.js'),
    },
    check: {
      usage: `renderables check [--types [--project FILE] | --escaping] [--watch]
  Lists the faults of every template, and renders the previews in strict mode.
  --types checks templates against their data instead of rendering, by tsconfig.json or --project.
  --escaping lists instead what escaping by context would change, for an app on express-handlebars.
  --watch checks again whenever a file changes.`,
      flags: {
        types: { type: 'boolean' },
        project: { type: 'string' },
        escaping: { type: 'boolean' },
        watch: { type: 'boolean' },
      },
      load: () => import('./check.js'),
    },
    build: {
      usage: `renderables build --out FILE [--assets-out DIR] [--embed KB] [--nested NAME] [--check]
  Compiles the templates into one ES module, for renderables/runtime.
  Assets of up to --embed kilobytes (256) go into it, and --assets-out copies all to a folder.
  --nested adds to build.nested, and --check only says whether the build is up to date.`,
      flags: {
        out: { type: 'string' },
        'assets-out': { type: 'string' },
        embed: { type: 'string' },
        nested: { type: 'string', multiple: true },
        check: { type: 'boolean' },
      },
      load: () => import('./build.js'),
    },
    snapshot: {
      usage: `renderables snapshot [--update]
  Compares every example in the previews with its stored file. --update rewrites the files.`,
      flags: { update: { type: 'boolean', short: 'u' } },
      load: () => import('./snapshot.js'),
    },
    preview: {
      usage: `renderables preview [--port N]
  Serves a gallery of the examples on 127.0.0.1, by default on port 4000.`,
      flags: { port: { type: 'string' } },
      load: () => import('./preview.js'),
    },
    admin: {
      usage: `renderables admin <file | postgres://… | mysql://…> [--write] [--port N]
  Serves an admin for a database on 127.0.0.1, by default on port 4000, at the URL that it prints.
  It is read-only without --write.`,
      flags: { write: { type: 'boolean' }, port: { type: 'string' } },
      load: () => import('./admin.js'),
    },
  }),
);
