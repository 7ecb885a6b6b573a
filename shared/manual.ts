/** A page of docs/, as the build renders it for Help. */
export interface ManualPage {
  readonly title: string;
  readonly html: string;
}

/** By file name, less `.md`. */
export type Manual = Readonly<Record<string, ManualPage>>;
