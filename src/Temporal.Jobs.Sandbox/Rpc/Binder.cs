using Grpc.AspNetCore.Server.Model;
using Grpc.Core;
using Temporal.Jobs.Sandbox.Runs;

namespace Temporal.Jobs.Sandbox.Rpc;

/// <summary>Binds one gRPC service's methods by hand: the SDK ships the messages, but no server stubs.</summary>
internal sealed class Binder(ServiceMethodProviderContext<Frontend> context, string service)
{
    public void Fixed<TRequest, TResponse>(string name, TResponse response)
        where TRequest : class, IMessage, new()
        where TResponse : class, IMessage, new() =>
        Bind<TRequest, TResponse>(name, (_, _, _) => Task.FromResult(response));

    /// <summary>
    /// Binds a method that waits, and so takes the <see cref="StateLock"/> by itself. The method's name comes from its request
    /// type.
    /// </summary>
    public void Waiting<TRequest, TResponse>(Func<NamespaceData, TRequest, ServerCallContext, Task<TResponse>> handle)
        where TRequest : class, IMessage, new()
        where TResponse : class, IMessage, new() =>
        Bind<TRequest, TResponse>(typeof(TRequest).Name[..^"Request".Length], (frontend, request, call) =>
        {
            var name = (string)request.Descriptor.FindFieldByName("namespace").Accessor.GetValue(request);
            return handle(frontend[name], request, call);
        });

    public void Locked<TRequest, TResponse>(Func<NamespaceData, TRequest, TResponse> handle)
        where TRequest : class, IMessage, new()
        where TResponse : class, IMessage, new() =>
        Waiting<TRequest, TResponse>((ns, request, _) =>
        {
            using (ns.StateLock.Enter())
                return Task.FromResult(handle(ns, request));
        });

    public void Locked<TRequest, TResponse>(Action<NamespaceData, TRequest> handle)
        where TRequest : class, IMessage, new()
        where TResponse : class, IMessage, new() =>
        Locked<TRequest, TResponse>((ns, request) =>
        {
            handle(ns, request);
            return new TResponse();
        });

    private static Marshaller<T> MarshallerOf<T>()
        where T : IMessage, new() => new(message => message.ToByteArray(), bytes =>
        {
            var message = new T();
            message.MergeFrom(bytes);
            return message;
        });

    private void Bind<TRequest, TResponse>(string name, UnaryServerMethod<Frontend, TRequest, TResponse> handle)
        where TRequest : class, IMessage, new()
        where TResponse : class, IMessage, new() =>
        context.AddUnaryMethod(
            new Method<TRequest, TResponse>(MethodType.Unary, service, name, MarshallerOf<TRequest>(), MarshallerOf<TResponse>()),
            [],
            (frontend, request, call) => request.CalculateSize() is > Limits.RequestBytes and var size
                ? throw Errors.Exhausted($"grpc: received message larger than max ({size} vs. {Limits.RequestBytes})")
                : handle(frontend, request, call));
}
