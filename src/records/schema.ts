/** The part of the Standard Schema interface that is used here. Zod, Valibot and ArkType all have it. */
export interface StandardSchema<Output = unknown> {
  /** What the standard asks a validator to offer. */
  readonly "~standard": {
    readonly validate: (value: unknown) => Validation<Output> | Promise<Validation<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/** What a Standard Schema makes of a value. */
export type Validation<Output = unknown> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** One thing that a Standard Schema has refused. */
export interface Issue {
  /** What is wrong. */
  readonly message: string;
  /** The keys that lead to the value that is wrong. */
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** The type that a Standard Schema gives. */
export type OutputOf<Schema extends StandardSchema> = NonNullable<Schema["~standard"]["types"]>["output"];

export function pathOf({ path = [] }: Issue): PropertyKey[] {
  return path.map((step) => (typeof step === "object" ? step.key : step));
}
