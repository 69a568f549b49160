/**
 * The build puts a copy of jsep in place of this file. Its operators are global, so a program's own copy must not be
 * the one that learns ours.
 */
import jsep from "jsep";

/** The methods that a parser of ours replaces or calls. */
export interface Parser<Tree> {
  expr: string;
  index: number;
  parse(): Tree;
  gobbleSpaces(): void;
  gobbleToken(): Tree | false;
  gobbleBinaryOp(): string | false;
  throwError(message: string): never;
}

export const Jsep = (jsep as unknown as { Jsep: unknown }).Jsep as {
  new <Tree>(text: string): Parser<Tree>;
  addBinaryOp(operator: string, precedence: number, isRightAssociative?: boolean): void;
};
