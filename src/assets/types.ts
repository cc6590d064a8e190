export interface Script {
  src: string;
  type?: string;
  defer?: boolean;
  async?: boolean;
  integrity?: string;
  crossorigin?: string | boolean;
}

export interface Style {
  href: string;
  media?: string;
  integrity?: string;
  crossorigin?: string | boolean;
}
