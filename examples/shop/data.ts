import type { Generated } from 'kysely';
import type Database from 'libsql';

export interface User {
  id: number;
  name: string;
  isManager: boolean;
}

type Id = Generated<number>;

export interface DB {
  Artist: { ArtistId: Id; Name: string };
  Genre: { GenreId: Id; Name: string };
  Album: { AlbumId: Id; Title: string; ArtistId: number };
  Track: {
    TrackId: Id;
    Name: string;
    AlbumId: number;
    GenreId: number | null;
    Explicit: number;
    UnitPrice: number;
  };
  Playlist: { PlaylistId: Id; Name: string; Description: string | null };
  PlaylistTrack: { PlaylistId: number; TrackId: number };
  Employee: { EmployeeId: Id; Name: string };
  Customer: {
    CustomerId: Id;
    FirstName: string;
    LastName: string;
    Email: string;
    Country: string;
    SupportRepId: number | null;
  };
  Invoice: {
    InvoiceId: Id;
    CustomerId: number;
    InvoiceDate: string;
    BillingCountry: string | null;
    Total: number;
  };
  InvoiceLine: {
    InvoiceLineId: Id;
    InvoiceId: number;
    TrackId: number;
    UnitPrice: number;
    Quantity: number;
  };
}

const SCHEMA = `
  create table Artist (ArtistId integer primary key, Name varchar(120) not null unique);
  create table Genre (GenreId integer primary key, Name varchar(60) not null unique);
  create table Album (AlbumId integer primary key, Title varchar(160) not null,
    ArtistId integer not null references Artist);
  create table Track (TrackId integer primary key, Name varchar(200) not null,
    AlbumId integer not null references Album on delete cascade,
    GenreId integer references Genre on delete set null,
    UnitPrice numeric(10, 2) not null default 0.99 check (UnitPrice >= 0),
    Explicit boolean not null default false);
  create table Playlist (PlaylistId integer primary key, Name varchar(120) not null, Description text);
  create table PlaylistTrack (PlaylistId integer references Playlist on delete cascade,
    TrackId integer references Track on delete cascade, primary key (PlaylistId, TrackId));
  create table Employee (EmployeeId integer primary key, Name varchar(60) not null);
  create table Customer (CustomerId integer primary key, FirstName varchar(40) not null,
    LastName varchar(40) not null, Email varchar(80) not null unique, Country varchar(40) not null,
    SupportRepId integer references Employee);
  create table Invoice (InvoiceId integer primary key, CustomerId integer not null references Customer,
    InvoiceDate date not null, BillingCountry varchar(40), Total numeric(10, 2) not null);
  create table InvoiceLine (InvoiceLineId integer primary key,
    InvoiceId integer not null references Invoice on delete cascade,
    TrackId integer not null references Track, UnitPrice numeric(10, 2) not null default 0.99,
    Quantity integer not null default 1 check (Quantity > 0));`;

const list = (words: string): string[] => words.split(', ');
const ADJECTIVES = list(
  'Amber, Quiet, Northern, Paper, Velvet, Hollow, Electric, Slow, Salt, Winter, Glass',
);
const NOUNS = list(
  'Harbour, Lanterns, Orchard, Signal, Tides, Avenue, Foxes, Meridian, Engines, Letters, Rooftops, Weather, Bridges',
);
const FIRST_NAMES = list('Ada, Björn, Chloé, Diego, Emeka, Freya, Hana, Iris, Jonas, Łucja, Mateo');
const LAST_NAMES = list('Almeida, Brandt, Castell, Dubois, Eklund, Ferrari, Gray');
const COUNTRIES = list('Brazil, Canada, France, Germany, Japan, Poland, Spain, Sweden');

/** Fills an empty database with made-up records, which are the same every time. */
export function seed(database: Database.Database): void {
  let state = 7;
  const upTo = (most: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return 1 + (state % most);
  };
  const nth = (words: string[], n: number): string => `${words[n % words.length]}`;
  const phrase = (n: number): string => `${nth(ADJECTIVES, n)} ${nth(NOUNS, n)}`;
  function fill(table: string, count: number, row: (n: number) => unknown[]): void {
    for (let n = 1; n <= count; n++) {
      const values = row(n);
      database
        .prepare(`insert or ignore into ${table} values (${values.map(() => '?')})`)
        .run(values);
    }
  }

  database.exec(SCHEMA);
  fill('Artist', 18, (n) => [n, `The ${phrase(n * 5)}`]);
  fill('Genre', 6, (n) => [n, nth(list('Ambient, Blues, Folk, Jazz, Pop, Rock'), n - 1)]);
  fill('Album', 40, (n) => [n, phrase(n * 3 + 1), upTo(18)]);
  fill('Track', 320, (n) => [
    n,
    `${nth(NOUNS, upTo(99))} of ${phrase(upTo(143))}`,
    Math.ceil(n / 8),
    upTo(6),
    n % 5 ? 0.99 : 1.49,
    Number(n % 17 === 0),
  ]);
  fill('Playlist', 4, (n) => [
    n,
    nth(list('Sunday morning, On the road, Late shift, New this month'), n),
    null,
  ]);
  fill('PlaylistTrack', 36, (n) => [1 + (n % 4), upTo(320)]);
  fill('Employee', 2, (n) => [n, n === 1 ? 'manager' : 'clerk']);
  fill('Customer', 48, (n) => [
    n,
    nth(FIRST_NAMES, n),
    nth(LAST_NAMES, n),
    `customer${n}@example.com`,
    nth(COUNTRIES, n),
    upTo(2),
  ]);
  fill('Invoice', 240, (n) => {
    const [customer, day] = [upTo(48), new Date(Date.UTC(2026, 0, 1 + 364 * (n / 240) ** 0.8))];
    return [n, customer, day.toISOString().slice(0, 10), nth(COUNTRIES, customer), 0];
  });
  fill('InvoiceLine', 960, (n) => [n, 1 + (n % 240), upTo(320), n % 5 ? 0.99 : 1.49, upTo(3)]);
  database.exec(`update Invoice set Total =
    (select round(sum(UnitPrice * Quantity), 2) from InvoiceLine where InvoiceId = Invoice.InvoiceId)`);
}
