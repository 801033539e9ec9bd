import { Cell } from "./cell";
import { PairTable } from "./pair-table";
import { Points } from "./points";

/** The points of one layer in their cell: what a factor is a function of. */
@final
export class Particles extends Points {
  private table: PairTable | null = null;

  constructor(
    readonly cell: Cell,
    count: i32 = cell.count,
  ) {
    super(count);
  }

  /** Made when first asked for, which must be in set-up. It needs an `update`, which a measurement gives the atoms'. */
  pairs(): PairTable {
    if (!this.table) this.table = new PairTable(this);
    return this.table!;
  }
}
