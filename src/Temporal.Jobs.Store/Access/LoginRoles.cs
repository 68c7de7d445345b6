using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Store.Access;

/// <summary>
/// Manages the database users behind logins. Passwords are sent only as SCRAM verifiers, so no table or server log holds one.
/// </summary>
internal static partial class LoginRoles
{
    private const int Iterations = 4096;

    /// <summary>Before version 16, such a role can make itself a member of any role that is no superuser.</summary>
    private const string HasUnboundedCreateRole = "rolcreaterole and current_setting('server_version_num')::int < 160000";

    /// <summary>
    /// The password's SCRAM verifier, as PostgreSQL stores it. The password must be ASCII, which PostgreSQL's normalization
    /// leaves unchanged.
    /// </summary>
    public static string VerifierOf(string password)
    {
        var salt = RandomNumberGenerator.GetBytes(16);
        var salted = Rfc2898DeriveBytes.Pbkdf2(Encoding.ASCII.GetBytes(password), salt, Iterations, HashAlgorithmName.SHA256, 32);
        var (stored, server) =
            (SHA256.HashData(HMACSHA256.HashData(salted, "Client Key"u8)), HMACSHA256.HashData(salted, "Server Key"u8));
        return $"SCRAM-SHA-256${Iterations}:{Convert.ToBase64String(salt)}$"
            + $"{Convert.ToBase64String(stored)}:{Convert.ToBase64String(server)}";
    }

    public static bool Exists(Sql sql, string login) => sql.Single("select from pg_roles where rolname = $1", _ => true, login);

    /// <summary>Whether the connection has the rights of the instance's owner, and is not a restricted login's.</summary>
    public static bool HasOwnerRights(Sql sql) =>
        sql.Single("select has_table_privilege('instance', 'update')", row => row.GetBoolean(0));

    /// <summary>A warning if the instance's database user has CREATEROLE on a server before version 16; otherwise null.</summary>
    public static string? CreateRoleWarning(Sql sql) => sql.Single(
        $"select rolname::text from pg_roles where rolname = current_user and not rolsuper and {HasUnboundedCreateRole}",
        row => $"The database user {row.GetString(0)} has CREATEROLE, which before PostgreSQL 16 lets it take over other roles"
            + " and run programs on the server. Only making logins needs it; as a superuser run:"
            + $" alter role {Sql.Quote(row.GetString(0))} nocreaterole");

    public static void Create(Sql sql, Database database, string login, string verifier)
    {
        if (!MayManageRoles(sql))
        {
            throw new StoreException(
                "the instance's database user may not create roles; have an administrator run"
                + $" \"create role {Sql.Quote(login)} login\" and give it a password, then add the login again");
        }

        sql.Execute($"create role {Sql.Quote(login)} login password {Literal(verifier)}");
        sql.Execute(
            $"alter role {Sql.Quote(login)} in database {Sql.Quote(sql.Connection.Database)} "
            + $"set search_path = {Sql.Quote(ViewSchema.Of(database))}");
    }

    public static void GrantAccess(Sql sql, string login)
    {
        var isRestricted = sql.Single(
            "select rolcanlogin and not has_table_privilege(oid, 'instance', 'update') from pg_roles where rolname = $1",
            row => row.GetBoolean(0), login);
        if (!isRestricted) throw new StoreException($"{login} is not a database user who can log in and has restricted rights");
        if (sql.Single($"select from pg_roles where rolname = $1 and {HasUnboundedCreateRole}", _ => true, login))
            throw new StoreException($"{login} has CREATEROLE, with which before PostgreSQL 16 it can give itself every right");
        sql.Execute("select admit($1)", login);
    }

    /// <summary>If CREATEROLE has been taken away since the login was made, its user loses its rights but stays.</summary>
    public static void RevokeAccess(Sql sql, string login) =>
        sql.Execute("select dismiss($1, $2)", login, IsMadeHere(sql, login) && MayManageRoles(sql));

    public static void SetPassword(Sql sql, string login, string verifier)
    {
        if (!IsMadeHere(sql, login))
            throw new StoreException($"{login} is no login that autosys_secure made, so its password is not set here");
        if (!MayManageRoles(sql))
            throw new StoreException($"the instance's database user may not change roles; {login} can use \\password in psql");
        sql.Execute($"alter role {Sql.Quote(login)} password {Literal(verifier)}");
    }

    private static bool MayManageRoles(Sql sql) =>
        sql.Single("select rolsuper or rolcreaterole from pg_roles where rolname = current_user", row => row.GetBoolean(0));

    private static bool IsMadeHere(Sql sql, string login) =>
        sql.Single("select is_made_here from access where kind = 'Login' and name = $1", row => row.GetBoolean(0), login);

    /// <summary>Quotes a verifier for CREATE ROLE and ALTER ROLE, which take no parameters.</summary>
    private static string Literal(string verifier) =>
        Verifier().IsMatch(verifier) ? $"'{verifier}'" : throw new StoreException("the password's verifier is malformed");

    [GeneratedRegex(@"\ASCRAM-SHA-256\$[A-Za-z0-9+/=:$]+\z")]
    private static partial Regex Verifier();
}
