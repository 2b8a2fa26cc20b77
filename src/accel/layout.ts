// The byte layouts that TypeScript and the WebAssembly kernel agree on. Both compilers read this file.

export const PAGE_BYTES = 65536;

/** A child reference is the address of a record, with one of these tags in its low bits. */
export const TAG_NODE = 0;
export const TAG_TRIANGLES = 1;
export const TAG_SPHERE = 2;
export const TAG_DISK = 3;
export const TAG_CYLINDER = 4;
export const TAG_INSTANCE = 5;
export const TAG_MASK = 15;

/**
 * A node holds the boxes of four children side by side: for each axis, four lower planes and then four upper ones.
 * Children with fewer primitives come first, since a shadow ray tries them in order. An unused one has an empty box.
 */
export const NODE_BYTES = 128;
export const NODE_AXIS_STRIDE = 32;
export const NODE_UPPER_PLANES = 16;
export const NODE_CHILDREN = 96;
/** How many primitives, or pieces of them, each child was built from. */
export const NODE_COUNTS = 112;

/** A leaf holds four triangles side by side, by axis and then by corner, in three cache lines. Unused lanes are NaN. */
export const LEAF_BYTES = 192;
export const LEAF_AXIS_STRIDE = 48;
export const LEAF_CORNER_STRIDE = 16;
export const LEAF_SHAPES = 144;
export const LEAF_PRIMITIVES = 160;

export const WIDTH = 4;
export const LANE_BYTES = 4;

/** What the builder is given, in 32-bit words: three corners of three floats, then the fields below. */
export const PRIMITIVE_WORDS = 12;
export const PRIMITIVE_SHAPE = 9;
export const PRIMITIVE_INDEX = 10;
/** Zero for a triangle. Otherwise the child reference of a placement, whose "corners" only span its bounds. */
export const PRIMITIVE_PLACEMENT = 11;

/** A placed quadric or group, in doubles: three rows of the matrix from world space to its own, then these fields. */
export const PLACEMENT_DOUBLES = 14;
export const PLACEMENT_SHAPE = 12;
/** The root of a group's tree. */
export const PLACEMENT_ROOT = 13;

/** The start of a thread's own page, in doubles. The ray goes in; on a hit, the distance and the rest come out. */
export const QUERY_ORIGIN = 0;
export const QUERY_DIRECTION = 3;
export const QUERY_DISTANCE = 6;
/** The weights of a triangle's second and third corner. */
export const QUERY_BARYCENTRICS = 7;
/** A triangle's normal, of any length. */
export const QUERY_NORMAL = 9;
export const QUERY_DOUBLES = 12;
/** These are 32-bit words, counted from the same start. */
export const QUERY_SHAPE = 24;
export const QUERY_PRIMITIVE = 25;
export const QUERY_INSTANCE = 26;
