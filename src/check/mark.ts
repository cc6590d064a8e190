/** Whether the author's `{{! topic: ok }}` is on this line, or alone on the one before. */
export function isMarkedOk(source: string, line: number, topic: string): boolean {
  const words = String.raw`\s*${topic}:\s*ok\b`;
  const mark = String.raw`(?:\{\{~?!(?:--)?${words}[^}]*\}\}|<!--${words}[^>]*>)`;
  const lines = source.split('\n', line);
  return (
    new RegExp(mark).test(lines[line - 1] ?? '') ||
    new RegExp(`^\\s*${mark}\\s*$`).test(lines[line - 2] ?? '')
  );
}
