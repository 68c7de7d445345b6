global using Google.Protobuf;
global using Temporal.Jobs.Sandbox.Runtime;
global using Temporalio.Api.Common.V1;
global using Temporalio.Api.Enums.V1;
global using Temporalio.Api.History.V1;
global using Temporalio.Api.WorkflowService.V1;
global using Duration = Google.Protobuf.WellKnownTypes.Duration;
