import type { ReactElement } from 'react';
import { outputsOf } from '../../shared/bench/rf';
import { instrumentLabel } from '../../shared/bench/status';
import { capitalise, shown } from '../../shared/format';
import { benchName, type GeneratorBench, hasGenerators } from '../../shared/plan/bench-schema';
import { Button, Facts, Scroller } from '../controls/blocks';
import { useActions, useApp } from '../store/context';

const limitText = (limitDbm?: number): string => (limitDbm === undefined ? 'none' : shown(limitDbm, 1, ' dBm'));

function factsOf(bench: GeneratorBench, ownLimitDbm?: number): { label: string; value: string }[] {
  const { levelLimitDbm, visaLibrary, gpibAdapter, generators, source, receiver } = bench;
  const levelsDbm = [...generators, source].map((generator) => generator?.levelDbm);
  const instruments = [...outputsOf(bench), { ...receiver, id: 'receiver' as const, channel: undefined }];
  return [
    { label: 'Level limit', value: `${limitText(levelLimitDbm)}; yours is ${limitText(ownLimitDbm)}` },
    ...(visaLibrary ? [{ label: 'Loads and runs the library', value: visaLibrary }] : []),
    ...(gpibAdapter ? [{ label: 'GPIB adapter', value: gpibAdapter }] : []),
    ...instruments.map(({ id, resource, channel, profile }, i) => ({
      label: capitalise(instrumentLabel(id)),
      value: [
        resource,
        channel && `channel ${channel}`,
        id !== 'receiver' && limitText(levelsDbm[i]),
        profile && `profile ${profile}`,
      ]
        .filter(Boolean)
        .join(', '),
    })),
  ];
}

/** All that a file's bench would reach, load and send, before any of it is used. */
export function BenchOfferCard(): ReactElement | null {
  const { answerBenchOffer } = useActions();
  const offer = useApp((state) => state.benchOffer);
  const ownLimitDbm = useApp(({ realBench }) => realBench.levelLimitDbm);
  if (!offer) return null;
  const { bench, text, alternative } = offer;
  return (
    <section className="card stack warn" aria-label="Another bench">
      <p role="alert">
        <strong>{text}</strong> It is “{benchName(bench)}”.
        {bench !== 'virtual' && ' Use it only if you trust the file: it can send any command to these addresses.'}
      </p>
      {hasGenerators(bench) && (
        <Scroller className="notices" label="Its instruments">
          <Facts rows={factsOf(bench, ownLimitDbm)} />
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
