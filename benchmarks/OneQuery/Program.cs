// The least that a .NET command can do with PostgreSQL: the reference for the start-up of autostatus and sendevent.
using Npgsql;

using var connection = new NpgsqlConnection(args[0]);
connection.Open();
using var command = new NpgsqlCommand("select 1", connection);
Console.WriteLine(command.ExecuteScalar());
