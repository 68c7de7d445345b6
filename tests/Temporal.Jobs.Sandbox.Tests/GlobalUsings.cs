global using Temporal.Jobs.Sandbox.Tests.Support;
global using Temporalio.Api.Enums.V1;
global using Temporalio.Client;
global using Temporalio.Exceptions;
global using static Temporalio.Api.Enums.V1.EventType;
global using Code = Temporalio.Exceptions.RpcException.StatusCode;
