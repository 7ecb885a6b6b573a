import Plotly from 'plotly.js/lib/core';
import scatterpolar from 'plotly.js/lib/scatterpolar';

Plotly.register([scatterpolar]);

export { Plotly };
