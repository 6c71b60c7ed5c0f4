import type { JSX } from 'preact';
import { designMode } from '../state/move';
import { hasPoints } from '../state/study';
import { Empty } from './empty';
import { LoopView } from './loop-view';
import { MoveView } from './move-view';

export function DesignView(): JSX.Element {
  if (!hasPoints.value) return <Empty />;
  return designMode.value === 'move' ? <MoveView /> : <LoopView />;
}
