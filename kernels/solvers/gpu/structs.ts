import type { ArrayInfo, StructInfo, TypeInfo } from "wgsl_reflect";

/** One stretch of memory, seen as each of WGSL's scalar types. */
export class Words {
  readonly f32: Float32Array<ArrayBuffer>;
  readonly i32: Int32Array<ArrayBuffer>;

  constructor(source: number | ArrayBuffer) {
    const buffer = typeof source === "number" ? new ArrayBuffer(4 * source) : source;
    this.f32 = new Float32Array(buffer);
    this.i32 = new Int32Array(buffer);
  }
}

/** A shader's structs, by name, as reflection lays them out. */
export type Layouts = Record<string, StructInfo>;

/** The host's copy of an array of WGSL structs. A member is named by its dotted path, in which a number is an index. */
export class Structs {
  words: Words;

  constructor(
    private readonly layout: StructInfo,
    count = 1,
  ) {
    this.words = new Words((count * layout.size) / 4);
  }

  get(path: string, index = 0): number {
    const { word, view } = this.find(path, index);
    return view[word];
  }

  /** A list fills a vector or an array. */
  set(values: Record<string, number | ArrayLike<number>>, index = 0, prefix = ""): void {
    for (const [path, value] of Object.entries(values)) {
      const { word, view } = this.find(prefix + path, index);
      view.set(typeof value === "number" ? [value] : value, word);
    }
  }

  private find(path: string, index: number): { word: number; view: Float32Array | Int32Array } {
    let type: TypeInfo = this.layout;
    let offset = index * type.size;
    for (const name of path.split(".")) {
      if (type.isStruct) {
        const member = (type as StructInfo).members.find((each) => each.name === name);
        if (!member) throw new Error(`The shader's ${this.layout.name} has no ${path}.`);
        [type, offset] = [member.type, offset + member.offset];
      } else if (type.isArray)
        [type, offset] = [(type as ArrayInfo).format, offset + Number(name) * (type as ArrayInfo).stride];
      else offset += 4 * Number(name);
    }
    const scalar = type.isArray ? (type as ArrayInfo).format : type;
    return { word: offset / 4, view: /^(f32|vec\df)$/.test(scalar.name) ? this.words.f32 : this.words.i32 };
  }
}
