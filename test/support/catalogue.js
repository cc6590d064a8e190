// A small site with every interactive piece of the kit, under a strict policy.
import { createEngine } from 'renderables';
import * as kit from 'renderables/admin';
import { redirect, respond, serveAssets, toListener } from 'renderables/http';
import { z } from 'zod';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; form-action 'self'";
const GENRES = ['Rock', 'Alternative & Punk', 'Bossa Nova', 'Jazz', 'Electronica/Dance'];

const albums = Array.from({ length: 300 }, (_, n) => ({ value: n + 1, text: `Album ${n + 1}` }));
const search = ({ text, values, limit }) => {
  if (text === 'fail') throw new Error('The search is down.');
  return albums
    .filter((album) => (values ? values.includes(`${album.value}`) : album.text.includes(text)))
    .slice(0, limit);
};

const tracks = (url) => ({
  id: 'tracks',
  label: 'Tracks',
  url,
  pageSize: 4,
  rows: Array.from({ length: 30 }, (_, n) => ({
    id: n + 1,
    name: `Track ${n + 1}`,
    album: (n % 3) + 101,
    genre: GENRES[n % 5],
    price: `${n}.99`,
    added: new Date(Date.UTC(2026, 0, n + 1, 12)),
    live: n % 2 === 0,
  })),
  columns: [
    'name',
    'genre',
    { key: 'price', align: 'end' },
    { key: 'added', secondary: true },
    'live',
  ],
  filters: [
    { key: 'album', label: 'Album', search },
    {
      key: 'genre',
      label: 'Genre',
      options: async () => GENRES.map((text) => ({ value: text, text })),
    },
    { key: 'live', label: 'Live', type: 'boolean' },
    { key: 'price', label: 'Price', type: 'number' },
    { key: 'added', label: 'Added', type: 'date' },
  ],
  bulk: {
    key: 'id',
    title: ({ name }) => name,
    actions: [
      { key: 'publish', text: 'Publish' },
      { key: 'delete', text: 'Delete', question: 'Delete these tracks?', tone: 'danger' },
    ],
  },
});

const Playlist = z.object({
  cover: z.number().nullable(),
  albums: z.array(z.number()),
  lines: z.array(z.object({ album: z.number() })),
});

const PlaylistForm = (form) =>
  kit.Card({
    content: kit.Form(form, {
      content: [
        kit.Field(form, { name: 'cover', search, width: 6, help: 'Shown in lists.' }),
        kit.Field(form, { name: 'albums', search, multiple: true, width: 6 }),
        kit.Rows(form, {
          name: 'lines',
          label: 'Lines',
          item: 'line',
          row: (row) => kit.Field(row, { name: 'album', search, required: true }),
        }),
      ],
    }),
  });

function Charts() {
  const format = { style: 'currency', currency: 'EUR' };
  const seriesOf = (places, count) =>
    Array.from({ length: count }, (_, n) => ({
      label: `${2024 + n}`,
      points: places.map((place, at) => ({
        ...place,
        value: ((at * 7 + n * 5) % 11) * 15_000 - 9000,
      })),
    }));
  const months = Array.from({ length: 12 }, (_, n) => `2026-${`${n + 1}`.padStart(2, '0')}`);
  const times = months.map((month) => ({ time: `${month}-01` }));
  const named = (names) => names.map((category) => ({ category }));
  const thresholds = [{ label: 'Goal', value: 100_000 }];
  return kit.Grid(
    [
      { series: seriesOf(named(['Q1', 'Q2', 'Q3', 'Q4']), 2), format, thresholds },
      { series: seriesOf(named(GENRES), 2), format, thresholds },
      { series: seriesOf(times, 3) },
      { points: seriesOf(named(months), 1)[0].points, horizontal: false },
    ].map((chart) => kit.Card({ content: async () => kit.Chart({ label: 'Sales', ...chart }) })),
  );
}

/** Gives a listener, and the list in which what was saved or done gathers. */
export function catalogue(locale = 'en') {
  const done = [];
  const layout = kit.Shell({
    brand: 'Records',
    home: '/charts',
    nav: ['tracks', 'playlist', 'charts'].map((text) => ({ text, href: `/${text}` })),
    actions: async () => ['Ann', kit.Button({ text: 'Log out', action: '/out', small: true })],
  });
  const locals = { locale, timeZone: 'UTC' };
  const engine = createEngine(kit.withAdmin({ layout, locals, strict: true }));
  const assets = serveAssets(engine);

  async function handle(request) {
    const { pathname } = new URL(request.url);
    const show = (content, status) =>
      respond(engine, request, kit.Page({ title: 'Records', content }), {
        status,
        headers: { 'content-security-policy': POLICY },
      }).catch(({ message }) => new Response(message, { status: 500 }));
    if (pathname.startsWith('/assets/')) return assets(request);
    if (pathname === '/done') return show('Done');
    if (pathname === '/charts') return show(Charts());
    if (request.method === 'GET') {
      const values = { cover: 7, albums: [9, 8], lines: [{ album: 1 }] };
      const isTable = pathname === '/tracks';
      return show(
        isTable ? kit.DataTable(tracks(request.url)) : PlaylistForm(kit.formState({ values })),
      );
    }
    if (pathname === '/tracks') {
      const post = await kit.readBulk(request, tracks(request.url), { locals });
      done.push([post.action, (await post.rows()).map(({ id }) => id)]);
    } else {
      const sent = await kit.readForm(request, Playlist, { locale });
      if (!sent.ok) return show(PlaylistForm(sent.form), sent.status);
      done.push(sent.value);
    }
    return redirect(request, '/done');
  }
  return { listener: toListener(handle), done };
}
