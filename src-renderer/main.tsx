import './styles/index.css';
import { workerLane } from './compute/lane';

// The worker, the window and plotly all load at once, since the first plot needs all three.
const lanes = { models: workerLane('now'), readings: workerLane('when-needed') };
void import('./app/open-window').then(({ openWindow }) => openWindow(lanes));
void import('./plot/plotly');
