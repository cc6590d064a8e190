// tools/build.js fills these in.

/** The package's version, and a hash of the code that writes and runs generated text. */
declare const CODE_VERSION: string;

/** The text of scripts/client/client.js, which a bundle could not read from its file. */
declare const CLIENT_SOURCE: string;
