// Starts a job from Node.js with Temporal's own client, and waits for its run to end.
// usage: eval "$(tjobs env)"; npm ci; node start-job.js JOB [ID]
import { Client, Connection, WorkflowFailedError } from '@temporalio/client';

const [job, id] = process.argv.slice(2);
if (!job) {
  console.error('usage: node start-job.js JOB [ID]');
  process.exit(2);
}

const instance = process.env.AUTOSERV ?? 'ACE';
const connection = await Connection.connect({ address: process.env.TEMPORAL_ADDRESS });
const client = new Client({ connection, namespace: process.env.TEMPORAL_NAMESPACE });
try {
  // With an id, sending this again after a timeout cannot start the job twice.
  const run = await client.workflow.signalWithStart('Job', {
    workflowId: `${instance}/job/${job}`,
    taskQueue: `tjobs-${instance}`,
    signal: 'sendevent',
    signalArgs: [{ event: 'STARTJOB', job, id }],
  });
  console.log(await run.result());
} catch (error) {
  console.error(error instanceof WorkflowFailedError ? error.cause.message : error.message);
  process.exitCode = 1;
} finally {
  await connection.close();
}
