/** The page's ear for a study: the share that is done, and any new rows. Waiting for it is the back-pressure. */
export type Listener<Row> = (share: number, rows: Row[]) => void;
