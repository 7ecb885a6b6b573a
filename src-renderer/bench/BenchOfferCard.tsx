import type { ReactElement } from 'react';
import { benchName, hasFiles } from '../../shared/plan/bench-schema';
import { Button, Facts, Scroller } from '../controls/blocks';
import { levelLimitOf } from '../plan/bench-drafts';
import { useActions, useApp } from '../store/context';
import { selectRealBench } from '../store/plan-slice';
import { benchFacts } from './bench-facts';

/** All that a file's bench would reach, load and send, before any of it is used. */
export function BenchOfferCard(): ReactElement | null {
  const { answerBenchOffer } = useActions();
  const offer = useApp((state) => state.benchOffer);
  const ownLimitDbm = useApp((state) => levelLimitOf(selectRealBench(state)));
  if (!offer) return null;
  const { bench, text, alternative } = offer;
  return (
    <section className="card stack warn" aria-label="Another bench">
      <p role="alert">
        <strong>{text}</strong> It is “{benchName(bench)}”.
        {bench !== 'virtual' &&
          ` Use it only if you trust the file: it can ${hasFiles(bench) ? 'read these files' : 'send any command to these addresses'}.`}
      </p>
      {bench !== 'virtual' && (
        <Scroller className="notices" label="Its instruments">
          <Facts rows={benchFacts(bench, ownLimitDbm)} />
        </Scroller>
      )}
      <div className="row">
        <Button onClick={() => answerBenchOffer('accept')}>Use that bench</Button>
        {alternative && <Button onClick={() => answerBenchOffer('alternative')}>{alternative.label}</Button>}
        <Button onClick={() => answerBenchOffer('decline')}>{alternative ? 'Cancel' : 'Keep my bench'}</Button>
      </div>
    </section>
  );
}
