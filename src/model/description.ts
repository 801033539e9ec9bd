/** What the kernel can read: assembly/host/description.ts. An object that stands in two places is written once. */
export type Described = number | boolean | string | TypedArray | readonly Described[] | Fields;

export type TypedArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array;

export type Fields = { readonly [name: string]: Described | undefined };
