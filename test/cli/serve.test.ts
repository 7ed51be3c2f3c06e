import { spawnServer } from '../support/cli';
import { embeddedStorage } from '../support/storage';

test('of two servers started at once on one folder, one wins and the other says why', async () => {
  const storage = embeddedStorage();
  const results = await Promise.allSettled([spawnServer(storage), spawnServer(storage)]);
  expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  const winner = results.find((result) => result.value).value;
  expect(results.find((result) => result.reason).reason.message).toContain(`in use by process ${winner.child.pid}`);
  expect((await fetch(`${winner.url}/health`)).status).toBe(200);
  expect((await winner.kill('SIGTERM')).code).toBe(0);
});
