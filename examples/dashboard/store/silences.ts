import type { TablePage, TableQuery } from 'renderables/admin';
import type { Silence } from 'renderables/dashboard';
import type { Phase } from '../model.js';
import { type Database, mapRows } from './database.js';

type Row = Omit<Silence, 'monitor'> & { monitorId: number; monitorName: string };
export type SilenceInput = Omit<Row, 'id' | 'monitorName'>;

const SELECT = 's.id, pattern, start, end, m.id AS monitorId, m.name AS monitorName';
const FROM = 'silences s CROSS JOIN monitors m ON m.id = s.monitor_id';
const WHEN: Record<Phase, string> = {
  current: 'end > :now AND start <= :now',
  future: 'end > :now AND start > :now',
  past: 'end <= :now',
};

const silenceOf = ({ monitorId, monitorName, pattern, ...row }: Row): Silence => ({
  ...row,
  pattern: pattern ?? undefined,
  monitor: { id: monitorId, name: monitorName },
});

export function listSilences(db: Database, phase: Phase, query: TableQuery): TablePage<Silence> {
  const order = {
    monitor: 'm.name %, s.id',
    pattern: 'pattern %, s.id',
    start: 'start %, s.id',
    end: 'end %, start %, s.id %',
  };
  const listing = {
    select: SELECT,
    from: FROM,
    where: [WHEN[phase]],
    search: ['m.name', 'pattern'],
    order,
    params: { now: Date.now() },
  };
  return mapRows(db.list<Row>(listing, query), silenceOf);
}

export const findSilence = (db: Database, id: number): Silence | undefined =>
  db.all<Row>(`SELECT ${SELECT} FROM ${FROM} WHERE s.id = :id`, { id }).map(silenceOf)[0];

export const addSilence = (db: Database, input: SilenceInput): number =>
  db.run(
    'INSERT INTO silences (monitor_id, pattern, start, end) VALUES (:monitorId, :pattern, :start, :end)',
    { ...input },
  ).id;

export function moveSilence(
  db: Database,
  id: number,
  { start, end }: Pick<Silence, 'start' | 'end'>,
): void {
  db.run('UPDATE silences SET start = :start, end = :end WHERE id = :id', { id, start, end });
}

export function deleteSilence(db: Database, id: number): void {
  db.run('DELETE FROM silences WHERE id = :id', { id });
}
