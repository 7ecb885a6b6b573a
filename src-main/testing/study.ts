/** Set by `npm run bench -- studies`, which runs every test file that imports this one. */
export const fullStudy = Boolean(process.env.AFLAB_FULL_STUDIES);

/** A statistical study's seeds or cases: a few for `npm test`, and all of them for the benchmark. */
export const studySize = <T>(few: T, all: T): T => (fullStudy ? all : few);
