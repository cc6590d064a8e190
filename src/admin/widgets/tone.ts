/** Bootstrap's colours, and one that is stronger than `danger`. */
export type Tone = 'primary' | 'secondary' | 'success' | 'info' | 'warning' | 'danger' | 'critical';
