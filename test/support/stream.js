const LATE =
  /<template>(.*?)<\/template><script type="application\/json" data-renderables>(.*?)<\/script><!---->/gs;

/** What a browser has once a stream has ended: the HTML without markers, and the late parts' scripts. */
export function applyStream(text) {
  const late = [...text.matchAll(LATE)].map(([, html, list]) => ({ html, ...JSON.parse(list) }));
  let page = text.replace(LATE, '').replace(/<script data-stream.*?<\/script>/s, '');
  for (const { region, html } of late) {
    const marked = new RegExp(
      `(<!--renderables:${region}-->).*(<!--/renderables:${region}-->)`,
      's',
    );
    if (!marked.test(page)) throw new Error(`The region ${region} was sent before its place.`);
    page = page.replace(marked, (_, start, end) => start + html + end);
  }
  const scripts = late.flatMap((part) => part.scripts.map(({ src }) => src));
  return { html: page.replace(/<!--\/?renderables:\d+-->/g, ''), scripts };
}
