import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { render } from '../support/index.js';

const open = useBrowser();

test.each([
  "<script>box.innerHTML = '<b>{{name}}</b>'</script>",
  "<script>box.insertAdjacentHTML('beforeend', `{{name}}<br>`)</script>",
  "<script>box.innerHTML = '<b>' + {{name}} + '</b>'</script>",
  `<p id="go" onclick="box.innerHTML = '<b>{{name}}</b>'"></p><script>go.click()</script>`,
])('%s shows the value as text', async (source) => {
  const name = `<img src=x> O'Neil & "Co" \\`;
  const page = await open();
  await page.setContent(await render(`<div id="box"></div>${source}`, { name }));
  expect(await page.textContent('#box')).toBe(name);
  expect(await page.locator('img').count()).toBe(0);
  expect(page.errors).toEqual([]);
});

test('SVG data shows in an image, and its script does not run', async () => {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><script>console.error('ran')</script></svg>`;
  const page = await open();
  await page.setContent(
    await render('<img src="{{v}}"><img srcset="{{v}} 2x">', { v: `data:image/svg+xml,${svg}` }),
  );
  expect(await page.$$eval('img', (images) => images.map((one) => one.naturalWidth))).toEqual([
    8, 4,
  ]);
  expect(page.errors).toEqual([]);
});
