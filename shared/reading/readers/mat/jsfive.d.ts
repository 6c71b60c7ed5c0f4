// The library has no types. These are the parts that we use.
declare module 'jsfive' {
  export class Dataset {
    attrs: Record<string, unknown>;
    shape: number[];
    /** As NumPy spells it, such as `<f8`, or a list for references and strings. It throws for other types. */
    dtype: string | unknown[];
    value: (number | bigint)[];
    _dataobjects: {
      chunks: number[] | null;
      find_msg_type(type: number): Map<'offset_to_message', number>[];
    };
  }
  export class Group {
    attrs: Record<string, unknown>;
    keys: string[];
    /** Each member's address. */
    _links: Record<string, number>;
    get(key: string): Group | Dataset;
  }
  export class File extends Group {
    constructor(bytes: ArrayBuffer);
  }
  export const Filters: Map<number, (packed: ArrayBuffer) => ArrayBufferLike>;
}
