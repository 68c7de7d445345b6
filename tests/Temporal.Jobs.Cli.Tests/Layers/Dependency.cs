using Mono.Cecil;

namespace Temporal.Jobs.Cli.Tests.Layers;

/// <summary>
/// One type's use of another, by full name. A nested type counts as the outermost one around it, and so do lambdas and async
/// methods. Constants leave no trace in compiled code, so their use is not seen.
/// </summary>
/// <param name="From">The type whose code or signatures name the other.</param>
/// <param name="To">The type that is named.</param>
/// <param name="Member">The method or field of <paramref name="To"/> that is used, if any.</param>
internal sealed record Dependency(string From, string To, string? Member = null)
{
    private const string Ours = "Temporal.Jobs.";

    /// <summary>Reads the dependencies among our own types from assemblies that lie beside the tests.</summary>
    public static List<Dependency> ReadFrom(params string[] assemblies)
    {
        var found = new HashSet<Dependency>();
        foreach (var assembly in assemblies)
        {
            using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"));
            found.UnionWith(
                from type in module.GetTypes()
                let user = Outermost(type)
                where user.StartsWith(Ours, StringComparison.Ordinal)
                from used in ReferencesIn(type).SelectMany(WithParts)
                where used is not GenericParameter
                let owner = Outermost(used as TypeReference ?? used.DeclaringType)
                where owner != user && owner.StartsWith(Ours, StringComparison.Ordinal)
                select new Dependency(user, owner, used is TypeReference ? null : used.Name));
        }
        return [.. found];
    }

    public override string ToString() => $"{From} uses {To}{(Member is null ? "" : $".{Member}")}";

    private static string Outermost(TypeReference type) =>
        type.GetElementType() is { DeclaringType: { } outer } ? Outermost(outer) : type.GetElementType().FullName;

    private static IEnumerable<MemberReference> ReferencesIn(TypeDefinition type)
    {
        var bodies = type.Methods.Where(method => method.HasBody).Select(method => method.Body).ToList();
        ICustomAttributeProvider[] declarations = [type, .. type.Fields, .. type.Properties, .. type.Methods];
        MemberReference?[] references =
        [
            type.BaseType,
            .. type.Interfaces.Select(each => each.InterfaceType),
            .. type.Fields,
            .. type.Methods,
            .. declarations.SelectMany(each => each.CustomAttributes).Select(attribute => attribute.AttributeType),
            .. bodies.SelectMany(body => body.Variables).Select(variable => variable.VariableType),
            .. bodies.SelectMany(body => body.ExceptionHandlers).Select(handler => handler.CatchType),
            .. bodies.SelectMany(body => body.Instructions).Select(instruction => instruction.Operand as MemberReference),
        ];
        return references.OfType<MemberReference>();
    }

    /// <summary>The reference itself, and each type in its signature or its type arguments.</summary>
    private static IEnumerable<MemberReference> WithParts(MemberReference reference)
    {
        IEnumerable<TypeReference> parts = reference switch
        {
            TypeSpecification type => [type.ElementType],
            FieldReference field => [field.DeclaringType, field.FieldType],
            MethodReference method =>
                [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)],
            _ => [],
        };
        if (reference is IGenericInstance generic) parts = parts.Concat(generic.GenericArguments);
        return parts.Where(part => part is not null).SelectMany(WithParts).Prepend(reference);
    }
}
