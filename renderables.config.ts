import { createEngine } from 'renderables';
import { withDashboard } from 'renderables/dashboard';

export default { engine: createEngine(withDashboard()), previews: 'fixtures' };
