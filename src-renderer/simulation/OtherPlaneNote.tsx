import type { ReactElement } from 'react';
import type { ImportSummary } from '../../shared/contract/imports';
import { describePlane } from '../../shared/patterns/describe';
import { planeOf, samePlane } from '../../shared/patterns/placement';
import { convertedTo } from '../array/angles';
import { Button, Note } from '../controls/blocks';
import { useActions, useApp } from '../store/context';
import { selectPlan } from '../store/plan-slice';

/** Says that none of a file's cuts is the plan's, which is why the plot lacks it, and offers both ways out. */
export function OtherPlaneNote({
  item,
  siblings,
}: {
  item: ImportSummary;
  siblings: readonly ImportSummary[];
}): ReactElement | null {
  const { correctImports, editPlan } = useActions();
  const plan = useApp(selectPlan);
  const inThetaPhi = plan.sweep.broadside ? convertedTo(plan, 'theta-phi') : plan;
  const shown = planeOf(plan.sweep);
  const { plane } = item;
  if (!plane || siblings.some((other) => !other.plane || samePlane(other.plane, shown))) return null;
  const ids = siblings.filter((other) => other.plane && samePlane(other.plane, plane)).map(({ id }) => id);
  const own =
    plane.cut === 'azimuth'
      ? { cut: plane.cut, thetaDeg: plane.atDeg }
      : { cut: plane.cut, phiDeg: plane.atDeg, fromDeg: -90, toDeg: 90 };
  return (
    <>
      <Note tone="warn">
        Not drawn: it is the {describePlane(plane)}, and the plot shows the {describePlane(shown)}.
      </Note>
      <div className="row">
        <Button onClick={() => editPlan({ ...inThetaPhi, sweep: { ...inThetaPhi.sweep, ...own } })}>
          Make its cut the plan’s
        </Button>
        <Button onClick={() => correctImports(ids, { plane: shown, fromBroadside: item.isCentred || undefined })}>
          Draw it in this cut
        </Button>
      </div>
    </>
  );
}
