// Compares names, not assignability: two builds of a class with private fields never match.
type Call = (...args: never) => unknown;
type Class = abstract new (...args: never) => unknown;

/** The members of a union of strings, or the keys of each object in a union. */
type Names<Type> = Type extends string ? Type : Type extends object ? keyof Type & string : never;

type Argument<Type, Index extends number> = Type extends (...args: infer All) => unknown
  ? Required<All> extends Record<Index, infer One>
    ? One
    : never
  : never;

type Result<Type> = Type extends Call
  ? Awaited<ReturnType<Type>>
  : Type extends Class
    ? InstanceType<Type>
    : never;

type Missing<Path extends string, Old, New> = `${Path}: ${Exclude<Names<Old>, Names<New>>}`;

/** What `Old` has and `New` lacks, each as a text that tsc prints. */
export type Lost<Name extends string, Old, New> =
  | Missing<Name, Old, New>
  | Missing<`${Name}'s result`, Result<Old>, Result<New>>
  | {
      [Index in 0 | 1 | 2 | 3]: Missing<
        `${Name}'s argument ${Index}`,
        Argument<Old, Index>,
        Argument<New, Index>
      >;
    }[0 | 1 | 2 | 3];

export type None<Type extends never> = Type;
