import { Cell } from "./cell";
import { PairTable } from "./pair-table";
import { Points } from "./points";

/** The points of one layer in their cell: what a factor is a function of. */
@final
export class Particles extends Points {
  private table: PairTable | null = null;

  constructor(readonly cell: Cell) {
    super(cell.count);
  }

  /** The atoms' table is up to date in a measurement. Another layer's is made when first asked for: do that in set-up. */
  pairs(): PairTable {
    if (!this.table) this.table = new PairTable(this);
    return this.table!;
  }
}
