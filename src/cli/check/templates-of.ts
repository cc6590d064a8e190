import { fileURLToPath } from 'node:url';
import type { Templates } from '../../check/types/check.js';
import type { TypedProject } from '../../check/types/project.js';
import { Compiler, type Sources } from '../../compiler/compiler.js';
import { FileSources } from '../../engine/files.js';
import { RenderError } from '../../errors.js';
import type { Settings } from '../../runtime/library.js';
import { packageFile } from '../../support/package-file.js';

export function templatesOf(sources: Sources, settings: Settings, typed: TypedProject): Templates {
  const compiler = new Compiler(sources, settings);
  const packaged = new FileSources({ views: fileURLToPath(packageFile('views')) }).views().names();
  const hasKitSource = typed.evaluator.code.program.files.some(({ fileName }) =>
    fileName.endsWith('/src/admin/widgets/badge.ts'),
  );
  return {
    names: compiler.names(),
    helperNames: new Set(settings.helpers.keys()),
    componentNames: new Set(settings.components.keys()),
    find(name) {
      try {
        return compiler.has(name) ? compiler.whole(name).template : undefined;
      } catch (error) {
        if (error instanceof RenderError) return undefined;
        throw error;
      }
    },
    isFromPackage: (name) => !hasKitSource && packaged.includes(name),
  };
}
